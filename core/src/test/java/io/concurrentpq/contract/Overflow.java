package io.concurrentpq.contract;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;

/** Makes calls with too little stack. */
public final class Overflow {
  private static final int SMALL_STACK = 160 << 10;

  private int toSkip;
  private int failures;

  /** Runs a probe in JVMs of its own, interpreted and compiled. It must print "intact" last. */
  public static void inBothModes(Class<?> probe, String subject) {
    Threads.run(
        2,
        index -> {
          List<String> flags =
              List.of(
                  index == 0 ? "-Xint" : "-Xbatch",
                  "-Dtest.effort=" + Rounds.EFFORT,
                  "-XX:+UseSerialGC",
                  "-XX:CompileThresholdScaling=0.1",
                  "-XX:MaxJavaStackTraceDepth=12");
          String output = Jvm.run(flags, probe, subject, index == 0 ? "cold" : "warm");
          assertTrue(output.endsWith("intact"), output);
        });
  }

  /** A small stack makes each dive short. */
  public static void onSmallStack(Threads.Body body) {
    Threads.run(task -> new Thread(null, task, "shallow", SMALL_STACK), 1, body);
  }

  /** Returns how many calls have overflowed, so that a probe can show that it tested something. */
  public int failures() {
    return failures;
  }

  /**
   * Tries the call so many frames above the end of the stack, and then a frame higher each time,
   * until it returns.
   */
  public void untilItFits(int frames, Runnable call) {
    toSkip = frames;
    dive(call);
  }

  @SuppressWarnings("InfiniteRecursion")
  private void dive(Runnable call) {
    try {
      dive(call);
    } catch (StackOverflowError deeper) {
      if (toSkip-- > 0) {
        throw deeper;
      }
      try {
        call.run();
      } catch (StackOverflowError e) {
        failures++;
        throw e;
      } catch (InternalError linking) {
        // The JDK wraps an overflow that comes while it links a lambda.
        throw deeper;
      }
    }
  }
}
