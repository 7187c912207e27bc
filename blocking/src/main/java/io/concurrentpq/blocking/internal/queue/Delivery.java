package io.concurrentpq.blocking.internal.queue;

import org.jspecify.annotations.Nullable;

/**
 * Completes served futures in order, without the lock. Only the thread that runs it adds to it,
 * which it may do from a callback.
 */
final class Delivery implements Runnable {

  /** Set while this runs. */
  volatile @Nullable Thread thread;

  volatile boolean ended;

  /** The link of {@link Futures}' list. The queue's lock guards it. */
  @Nullable Delivery earlier;

  private @Nullable AsyncTake<?> first;
  private @Nullable AsyncTake<?> last;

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
    thread = Thread.currentThread();
    while (first != null) {
      AsyncTake<?> future = first;
      first = future.nextServed;
      future.nextServed = null;
      if (first == null) {
        last = null;
      }
      try {
        future.deliver();
      } catch (StackOverflowError | OutOfMemoryError e) {
        // Its callbacks ran out. The other futures have their elements too, and must be told.
      }
    }
    thread = null;
    ended = true;
  }
}
