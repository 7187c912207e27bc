package io.concurrentpq.blocking.internal.pages;

import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A scheduler's stripes. Each is made, under the shared lock, when a thread first needs it. */
final class Stripes {
  private static final int COUNT =
      Integer.highestOneBit(
          Math.max(16, Math.min(4 * Runtime.getRuntime().availableProcessors(), 128)));

  private final @Nullable Stripe[] byIndex = new Stripe[COUNT];
  private Stripe[] made = {};

  static {
    // A class whose initializer overflows the stack is lost for good, so a timer must not be first.
    new Stripe().tryLock();
  }

  /** Threads made in a row get different stripes. An overridden id only costs speed. */
  @SuppressWarnings("deprecation") // threadId() is newer than Java 17
  static int indexOfCaller() {
    return (int) Thread.currentThread().getId() & (COUNT - 1);
  }

  /** Needs no lock. A stripe is published by the release of its own, which its user then takes. */
  @Nullable Stripe find(int index) {
    return byIndex[index];
  }

  Stripe get(int index) {
    Stripe stripe = byIndex[index];
    if (stripe == null) {
      stripe = new Stripe();
      Stripe[] more = Arrays.copyOf(made, made.length + 1);
      more[made.length] = stripe;
      stripe.lock();
      made = more;
      byIndex[index] = stripe;
      stripe.held = 0;
    }
    return stripe;
  }

  int count() {
    return made.length;
  }

  /**
   * Takes back the places that stripes hold in reserve, and returns their number. Within {@link
   * #whileStill}.
   */
  int clearSpares() {
    int spares = 0;
    for (Stripe stripe : made) {
      spares += stripe.spare;
      stripe.spare = 0;
    }
    return spares;
  }

  /** Runs a step with every stripe locked. Only the holder of the shared lock takes several. */
  <R> R whileStill(Supplier<R> step) {
    int locked = 0;
    try {
      for (; locked < made.length; locked++) {
        made[locked].lock();
      }
      return step.get();
    } finally {
      while (locked > 0) {
        made[--locked].held = 0;
      }
    }
  }
}
