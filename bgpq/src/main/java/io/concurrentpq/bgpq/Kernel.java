package io.concurrentpq.bgpq;

import io.concurrentpq.bgpq.internal.kernel.Kernels;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The code that sorts and merges batches. Both kernels give the same order of keys. */
public enum Kernel {
  /** Plain Java. It runs everywhere. */
  SCALAR,

  /** The Vector API. It needs {@code --add-modules jdk.incubator.vector}. */
  VECTOR;

  // Not one literal, which a tool that relocates our packages would take for a name and change.
  private static final String PROPERTY = String.join(".", "io", "concurrentpq", "kernel");

  /**
   * Returns the kernel that a new heap uses unless its builder names one. That is {@link #VECTOR}
   * where it is available on HotSpot's C2 compiler and x86 with AVX2 or better, and otherwise
   * {@link #SCALAR}. The system property {@code io.concurrentpq.kernel}, set to {@code scalar} or
   * {@code vector}, overrides the choice. Without an override, a heap runs scalar code until it has
   * some 16,000 entries or has passed two million through its tree, so that a small or brief one
   * need not load the Vector API.
   *
   * @throws IllegalArgumentException if the property has any other value but {@code auto}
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

  /** Returns whether this JVM can run the kernel, at whatever speed. */
  public boolean isAvailable() {
    return this == SCALAR || Kernels.vectorLoads();
  }
}
