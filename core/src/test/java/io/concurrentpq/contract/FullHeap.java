package io.concurrentpq.contract;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.function.IntConsumer;

/** Makes calls while the heap is full, and stays full. */
public final class FullHeap {
  private static Object[] ballast;

  private FullHeap() {}

  /** Runs a probe in a JVM with a small heap. It must print "intact" last. */
  public static void inSmallJvm(Class<?> probe, String subject) throws Exception {
    List<String> flags = List.of("-Xmx8m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1");
    String output = Jvm.run(flags, probe, subject);
    assertTrue(output.endsWith("intact"), output);
  }

  /**
   * Makes each call with a few bytes more than the one before, so that later and later allocations
   * are the ones to fail. Returns how many calls did.
   */
  public static int during(int calls, IntConsumer call) {
    for (int size = 1 << 16; size > 0; size >>= 2) {
      try {
        while (true) {
          Object[] link = new Object[size];
          link[0] = ballast;
          ballast = link;
        }
      } catch (OutOfMemoryError expected) {
        // On to smaller pieces.
      }
    }
    int failures = 0;
    for (int i = 0; i < calls; i++) {
      try {
        call.accept(i);
      } catch (OutOfMemoryError e) {
        failures++;
      }
      if (i % 4 == 3 && ballast.length <= 16) {
        ballast = (Object[]) ballast[0];
      }
    }
    ballast = null;
    return failures;
  }
}
