package io.concurrentpq.contract;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;

/** Makes calls with too little stack. */
public final class Overflow {
  private static final int SMALL_STACK = 160 << 10;

  /**
   * Every one of so many depths from the end of the stack is tried. A missing check shows there.
   */
  private static final int NEAR_THE_END = 16;

  /**
   * Hundreds of further depths fail alike, at the entry's check. So a dive tries only one in so
   * many of them, and the next dive tries their neighbours. A soak tries them all.
   */
  private static final int STRIDE = Rounds.of(32, 1);

  private static final List<List<String>> MODES =
      List.of(List.of("-Xint"), List.of("-Xbatch", "-XX:TieredStopAtLevel=1"), List.of("-Xbatch"));

  private int dives;
  private int firstHeight;
  private int height;
  private int failures;
  private Error lastFailure;

  /**
   * Runs a probe in JVMs of its own: interpreted, under C1 and under C2. Its arguments are the
   * subject and "cold" or "warm", and it must print "intact" last.
   */
  public static void inEveryMode(Class<?> probe, String subject) {
    Threads.run(
        MODES.size(),
        index -> {
          List<String> flags = new ArrayList<>(MODES.get(index));
          flags.add("-Dtest.effort=" + Rounds.EFFORT);
          flags.add("-XX:+UseSerialGC");
          flags.add("-XX:CompileThresholdScaling=0.1");
          flags.add("-XX:MaxJavaStackTraceDepth=12");
          String output = Jvm.run(flags, probe, subject, index == 0 ? "cold" : "warm");
          assertTrue(output.endsWith("intact"), MODES.get(index) + ": " + output);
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
   * Tries the call so many frames above the end of the stack, and then higher each time, until it
   * returns.
   */
  public void untilItFits(int frames, Runnable call) {
    dives++;
    firstHeight = frames;
    height = 0;
    if (!dive(call)) {
      throw new AssertionError("the call fits nowhere on this stack", lastFailure);
    }
  }

  /** Returns whether the call has succeeded, here or deeper. It calls nothing else. */
  @SuppressWarnings("InfiniteRecursion")
  private boolean dive(Runnable call) {
    try {
      if (dive(call)) {
        return true;
      }
    } catch (StackOverflowError expected) {
      // This is the last frame.
    }
    int tried = height++ - firstHeight;
    if (tried < 0 || (tried >= NEAR_THE_END && (tried + dives) % STRIDE != 0)) {
      return false;
    }
    try {
      call.run();
      return true;
    } catch (StackOverflowError e) {
      failures++;
      lastFailure = e;
    } catch (InternalError e) {
      // The JDK wraps an overflow that comes while it links a lambda of the test's own.
      lastFailure = e;
    }
    return false;
  }
}
