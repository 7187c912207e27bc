package io.concurrentpq.blocking.internal.queue;

import org.jspecify.annotations.Nullable;

/** Completes the futures that one exit from the lock has served, in order, on that thread. */
final class Delivery implements Runnable {
  /*
   * A future's callback may insert into any queue, and so start a further delivery. Past a few such
   * levels on one thread, the futures join the innermost delivery, whose loop reaches them when the
   * callback has returned. So a chain of any length, through any number of queues, needs little stack.
   */

  /** Twice as many can outgrow a stack of 160 KB, under an agent that makes frames larger. */
  private static final int MOST_NESTED = 8;

  /** Has a value only while that delivery runs. */
  private static final ThreadLocal<@Nullable Delivery> OUTERMOST = new ThreadLocal<>();

  /** Kept by the outermost, since a plain store cannot fail as a call of the ThreadLocal can. */
  private @Nullable Delivery innermost;

  private int depth;
  private @Nullable AsyncTake<?> first;
  private @Nullable AsyncTake<?> last;

  /** Runs the initialiser now. It would fail for good if a call on a full stack were first. */
  static void load() {}

  void add(AsyncTake<?> future) {
    if (last == null) {
      first = future;
    } else {
      last.nextServed = future;
    }
    last = future;
  }

  @Override
  public void run() {
    Delivery outermost = findOrBecomeOutermost();
    Delivery outer = outermost.innermost;
    if (outer != null && outer.depth == MOST_NESTED) {
      for (AsyncTake<?> future = poll(); future != null; future = poll()) {
        outer.add(future);
      }
      return;
    }
    depth = outer == null ? 1 : outer.depth + 1;
    outermost.innermost = this;
    try {
      completeAll();
    } finally {
      outermost.innermost = outer;
      if (outer == null) {
        OUTERMOST.remove();
      }
    }
  }

  private Delivery findOrBecomeOutermost() {
    try {
      Delivery outermost = OUTERMOST.get();
      if (outermost != null) {
        return outermost;
      }
      OUTERMOST.set(this);
    } catch (StackOverflowError | OutOfMemoryError e) {
      // The futures have their elements, and must be told even if this level goes uncounted.
    }
    return this;
  }

  private void completeAll() {
    for (AsyncTake<?> future = poll(); future != null; future = poll()) {
      try {
        future.deliver();
      } catch (StackOverflowError | OutOfMemoryError e) {
        // Its callbacks ran out. The other futures have their elements too, and must be told.
      }
    }
  }

  private @Nullable AsyncTake<?> poll() {
    AsyncTake<?> future = first;
    if (future != null) {
      first = future.nextServed;
      future.nextServed = null;
      last = first == null ? null : last;
    }
    return future;
  }
}
