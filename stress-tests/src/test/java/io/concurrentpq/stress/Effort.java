package io.concurrentpq.stress;

/** How long the checks run. The soak profile raises it. */
final class Effort {
  static final int FACTOR = Integer.getInteger("test.effort", 1);

  private Effort() {}
}
