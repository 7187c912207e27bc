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
   * are the ones to fail. Returns how many calls did, which is 0 if they need no memory.
   */
  public static int during(int calls, IntConsumer call) {
    for (int size = 1 << 16; size > 1; size >>= 2) {
      fill(size);
    }
    // A later collection can find a little more room, such as that of the earlier errors.
    boolean wasFull = false;
    for (int round = 0; round < 100 && !wasFull; round++) {
      fill(1);
      wasFull = !fill(1);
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
    assertTrue(wasFull, "the heap still had room when the calls began");
    return failures;
  }

  /** Adds arrays of this size to the ballast until one fails. Returns whether any did fit. */
  private static boolean fill(int size) {
    Object[] before = ballast;
    try {
      while (true) {
        Object[] link = new Object[size];
        link[0] = ballast;
        ballast = link;
      }
    } catch (OutOfMemoryError expected) {
      return ballast != before;
    }
  }
}
