package io.concurrentpq.bgpq.internal.kernel;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds out, once, which kernels this JVM can run and run well. */
public final class Kernels {

  /** Null until it is wanted; the scalar kernel if it cannot load. */
  private static volatile @Nullable SortSplit vectorOrScalar;

  private static volatile @Nullable Boolean faster;

  private Kernels() {}

  public static SortSplit load(boolean vector) {
    if (vector && !vectorLoads()) {
      throw new IllegalStateException(
          "the VECTOR kernel is not available: start java with --add-modules jdk.incubator.vector");
    }
    return vector ? vectorOrScalar() : ScalarKernel.INSTANCE;
  }

  /** Returns a kernel for one heap, which turns to the faster one once that is worth it. */
  public static SortSplit lazy() {
    return new LazyKernel();
  }

  public static boolean vectorLoads() {
    return vectorOrScalar() != ScalarKernel.INSTANCE;
  }

  /** Returns whether the vector kernel beats the scalar one here. Emulated, it is far slower. */
  public static boolean vectorIsFaster() {
    Boolean known = faster;
    if (known == null) {
      // Four lanes on x86 imply AVX2. Other processors are unmeasured, so there it takes an
      // override.
      known =
          vectorLoads()
              && VectorKernel.lanes() >= 4
              && Set.of("amd64", "x86_64").contains(System.getProperty("os.arch", ""))
              && compilesWithC2();
      faster = known;
    }
    return known;
  }

  private static SortSplit vectorOrScalar() {
    SortSplit kernel = vectorOrScalar;
    if (kernel == null) {
      kernel = Objects.requireNonNullElse(loadVector(), ScalarKernel.INSTANCE);
      vectorOrScalar = kernel;
    }
    return kernel;
  }

  private static @Nullable SortSplit loadVector() {
    if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
      return null;
    }
    try {
      return VectorKernel.lanes() >= 2 ? new VectorKernel() : null;
    } catch (LinkageError e) {
      // An incubating API may change under us.
      return null;
    }
  }

  private static boolean compilesWithC2() {
    if (!System.getProperty("java.vm.name", "").contains("Server VM")
        || System.getProperty("java.vm.info", "").contains("emulated-client")) {
      return false;
    }
    try {
      return option("UseCompiler", "false").equals("true")
          && !option("UseJVMCICompiler", "false").equals("true")
          && (option("TieredCompilation", "true").equals("false")
              || option("TieredStopAtLevel", "4").equals("4"));
    } catch (LinkageError | SecurityException e) {
      // A runtime image may lack jdk.management. C2 is then the likely compiler, unless the JVM
      // only interprets or has the interface that another compiler needs.
      return !System.getProperty("java.vm.info", "").contains("interpreted")
          && ModuleLayer.boot().findModule("jdk.internal.vm.ci").isEmpty();
    }
  }

  private static String option(String name, String ifAbsent) {
    try {
      return ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class)
          .getVMOption(name)
          .getValue();
    } catch (IllegalArgumentException e) {
      return ifAbsent;
    }
  }
}
