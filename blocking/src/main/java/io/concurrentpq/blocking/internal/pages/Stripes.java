package io.concurrentpq.blocking.internal.pages;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A scheduler's stripes. The shared lock guards it, and only its holder locks several stripes. */
final class Stripes {
  private static final int COUNT =
      Integer.highestOneBit(
          Math.max(16, Math.min(4 * Runtime.getRuntime().availableProcessors(), 128)));

  /** The number of timers in pages, plus the spare room of all stripes. */
  long reserved;

  private final @Nullable Stripe[] byIndex = new Stripe[COUNT];
  private Stripe[] made = {};

  static {
    // This initialises the lock's classes now. If that first happened on a full heap, they would
    // stay unusable.
    new Stripe().tryLock();
  }

  /**
   * Returns the index of the caller's stripe. Threads that were created in succession get different
   * stripes. A thread that overrides its id can only cause more contention.
   */
  @SuppressWarnings("deprecation") // threadId() is newer than Java 17.
  static int indexOfCaller() {
    return (int) Thread.currentThread().getId() & (COUNT - 1);
  }

  /** Returns the stripe if it has been made. This needs no lock. */
  @Nullable Stripe find(int index) {
    return byIndex[index];
  }

  /** Returns the stripe, and makes it if this is its first use. */
  Stripe get(int index) {
    Stripe stripe = byIndex[index];
    if (stripe == null) {
      stripe = new Stripe();
      made = Arrays.copyOf(made, made.length + 1);
      made[made.length - 1] = stripe;
      // Its own lock publishes it to a thread that finds it without the shared lock.
      stripe.lock();
      try {
        byIndex[index] = stripe;
      } finally {
        stripe.unlock();
      }
    }
    return stripe;
  }

  int count() {
    return made.length;
  }

  /** Tops up a stripe's spare room. */
  void grantSpare(Stripe stripe, int wanted) {
    stripe.lock();
    try {
      reserved += Math.max(0, wanted - stripe.spare);
      stripe.spare = Math.max(wanted, stripe.spare);
    } finally {
      stripe.unlock();
    }
  }

  /** Takes back all spare room at one instant, so that {@link #reserved} counts only timers. */
  void reclaimSpare() {
    lockAll();
    for (Stripe stripe : made) {
      reserved -= stripe.spare;
      stripe.spare = 0;
    }
    unlockAll();
  }

  @SuppressWarnings("LockNotBeforeTry")
  void lockAll() {
    for (Stripe stripe : made) {
      stripe.lock();
    }
  }

  void unlockAll() {
    for (Stripe stripe : made) {
      stripe.unlock();
    }
  }
}
