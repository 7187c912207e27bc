package io.concurrentpq.worklist;

/**
 * SNUG's relaxation count R, and the rule that adapts it. Runs of failed and of successful global
 * picks feed a double exponential moving average; two windows in a row above a threshold raise R by
 * one, and two below another lower it. The constants are those of the paper's Table 2.
 */
final class Relaxation {
  private static final int INITIAL = 32;
  private static final double ALPHA = 0.6;
  private static final double BETA = 0.6;
  private static final double RAISE_ABOVE = 5;
  private static final double LOWER_BELOW = -2.5;

  /** In picks, where the paper counts cycles. */
  static final int WINDOW = 128;

  private final int most;
  private int count;
  private double ema;
  private double dema;

  /** The length of the present run: positive for failures, negative for successes. */
  private int run;

  private int picks;
  private boolean wentHigh;
  private boolean wentLow;
  private boolean lastWentHigh;
  private boolean lastWentLow;

  Relaxation(int most) {
    this.most = most;
    this.count = Math.min(INITIAL, most);
  }

  int count() {
    return count;
  }

  void recordGlobalPick(boolean failed) {
    if (failed ? run < 0 : run > 0) {
      endRun();
    }
    run += failed ? 1 : -1;
  }

  void tick() {
    if (++picks < WINDOW) {
      return;
    }
    // Otherwise a run that never ends, as on a quiet queue, would never count.
    endRun();
    if (wentHigh && lastWentHigh) {
      count = Math.min(count + 1, most);
    } else if (wentLow && lastWentLow) {
      count = Math.max(count - 1, 1);
    }
    lastWentHigh = wentHigh;
    lastWentLow = wentLow;
    wentHigh = false;
    wentLow = false;
    picks = 0;
  }

  private void endRun() {
    ema = ALPHA * run + (1 - ALPHA) * ema;
    dema = BETA * ema + (1 - BETA) * dema;
    wentHigh |= dema > RAISE_ABOVE;
    wentLow |= dema < LOWER_BELOW;
    run = 0;
  }
}
