package io.concurrentpq.bgpq;

import io.concurrentpq.bgpq.internal.kernel.Kernels;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The implementation that a batched heap uses to sort and merge its nodes. Both kernels produce the
 * same order of keys. By default a heap chooses one automatically, as {@link #preferred()}
 * describes.
 *
 * @see BatchedHeap.Builder#kernel
 */
public enum Kernel {
  /** Ordinary Java code, which runs on every JVM. */
  SCALAR,

  /**
   * Code that uses SIMD instructions through the Vector API. It requires the JVM option {@code
   * --add-modules jdk.incubator.vector}.
   */
  VECTOR;

  // Not one literal, which a tool that relocates our packages would take for a name and change.
  private static final String PROPERTY = String.join(".", "io", "concurrentpq", "kernel");

  /**
   * Returns the kernel that a heap uses unless its builder sets one. This is {@link #VECTOR} if
   * that kernel is available and the JVM is HotSpot with the C2 compiler, on an x86 processor with
   * AVX2 or later. Otherwise it is {@link #SCALAR}.
   *
   * <p>With this automatic choice, a heap starts with the scalar kernel, so that a small or
   * short-lived heap does not load the Vector API. It switches when it holds about 16,000 entries,
   * or when about two million entries have passed through its tree.
   *
   * <p>To override the choice for heaps of every size, set the system property {@code
   * io.concurrentpq.kernel} to {@code scalar} or {@code vector}. Its default value is {@code auto}.
   *
   * @return the preferred kernel
   * @throws IllegalArgumentException if the system property has any other value
   */
  public static Kernel preferred() {
    return orFastest(overridden());
  }

  static Kernel orFastest(@Nullable Kernel chosen) {
    return chosen != null ? chosen : Kernels.vectorIsFaster() ? VECTOR : SCALAR;
  }

  /** Returns the kernel that the property names, if any, without loading one. */
  static @Nullable Kernel overridden() {
    String wanted = System.getProperty(PROPERTY, "auto");
    return switch (wanted.strip().toLowerCase(Locale.ROOT)) {
      case "auto" -> null;
      case "scalar" -> SCALAR;
      case "vector" -> VECTOR;
      default ->
          throw new IllegalArgumentException(
              PROPERTY + " must be auto, scalar or vector, but is " + wanted);
    };
  }

  /**
   * Returns whether this JVM can run this kernel. An available kernel is not necessarily the faster
   * one.
   *
   * @return {@code true} if a heap can be built with this kernel
   */
  public boolean isAvailable() {
    return this == SCALAR || Kernels.vectorLoads();
  }
}
