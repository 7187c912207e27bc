package io.concurrentpq.blocking.internal.queue;

import static java.util.Objects.requireNonNull;

import io.concurrentpq.blocking.internal.monitor.Line;
import io.concurrentpq.blocking.internal.monitor.Sleeper;
import io.concurrentpq.blocking.internal.monitor.Waiter;
import io.concurrentpq.internal.IntrusiveList;
import io.concurrentpq.internal.Trampoline;
import io.concurrentpq.partition.internal.Partition;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The threads and futures that wait for an element. The queue's lock guards it. */
final class Takers<E> {
  /*
   * They are served in the order of asking. A thread is usually only woken, and takes whatever is first
   * by then. A future has no thread, so it is given its element under the lock. A thread that stands
   * ahead of a future is therefore given its element too.
   *
   * One unlock serves all that can be served. If it left a future for the next unlock, that might be a
   * producer's on its way to sleep, and a callback that waited for room would stand in line behind its
   * own thread. Serving allocates nothing, so it works on a full heap.
   */

  /** It is shared by all queues, because a chain of callbacks can pass through any number. */
  private static final Trampoline CALLBACKS = new Trampoline();

  private final Line line;
  private final Partition<E> elements;
  private final Limits limits;
  private int futures;

  Takers(Line line, Partition<E> elements, Limits limits) {
    this.line = line;
    this.elements = elements;
    this.limits = limits;
  }

  /** Waits for an element. Returns null if the time runs out or the queue is closed. */
  @Nullable E await(long nanos) throws InterruptedException {
    Taker taker = new Taker(nanos);
    try (taker) {
      E element = null;
      while (element == null && !limits.closed && taker.await()) {
        taker.mustPollItself = false;
        element = taker.given != null ? taker.given : elements.poll();
      }
      return element;
    } catch (Throwable e) {
      // It was interrupted, or may not park. An element that it was given must not be lost.
      if (taker.given == null) {
        throw e;
      } else if (e instanceof InterruptedException) {
        Thread.currentThread().interrupt();
      }
      return taker.given;
    }
  }

  /** Completes a new future, which has no callbacks yet, or puts it in line. */
  void add(AsyncTake<E> future) {
    if (line.isEmpty() && canServe()) {
      future.receiveFrom(elements);
      future.deliver();
    } else {
      line.join(future.waiter);
      futures++;
    }
  }

  void remove(AsyncTake<E> future) {
    if (line.leave(future.waiter)) {
      futures--;
    }
  }

  /** Only the first is woken, and its unlock wakes the next. */
  @Nullable Sleeper threadToWake() {
    return canServe() ? line.firstSleeper() : null;
  }

  /**
   * Gives elements to the waiting futures and to the threads ahead of them. Returns the action that
   * notifies them, or null.
   */
  @SuppressWarnings("unchecked")
  @Nullable Runnable serveFutures() {
    Delivery delivery = null;
    while (futures > 0 && canServe()) {
      if (line.first() instanceof AsyncTake<?>.InLine waiter) {
        AsyncTake<E> future = (AsyncTake<E>) waiter.future();
        remove(future);
        future.receiveFrom(elements);
        delivery = delivery == null ? waiter.delivery : delivery;
        delivery.addLast(waiter);
      } else {
        Taker taker = (Taker) requireNonNull(line.first());
        if (!taker.receive()) {
          // The thread must poll for itself, and its unlock serves the remaining waiters.
          break;
        }
        line.leave(taker);
        delivery = delivery == null ? taker.delivery : delivery;
        // Threads go first, because a callback may be slow.
        delivery.addFirst(taker);
      }
    }
    return delivery;
  }

  /** Returns whether there is an element to take, or the end of a closed queue to report. */
  private boolean canServe() {
    return elements.size() > 0 || limits.closed;
  }

  private final class Taker extends Sleeper {
    final Delivery delivery = new Delivery();
    @Nullable E given;

    /** Whether a poll on its behalf has thrown since it last looked. */
    boolean mustPollItself;

    Taker(long nanos) {
      super(line, nanos);
    }

    /** Gives it the first element, or returns false. */
    boolean receive() {
      try {
        given = mustPollItself ? null : elements.poll();
      } catch (Throwable e) {
        // The exception does not belong to the current caller. The waiting thread is woken, and
        // gets it from its own poll.
        mustPollItself = true;
      }
      return given != null;
    }
  }

  /**
   * The waiters that one unlock has served. Each waiter brings an empty one along, so that the
   * unlock need not allocate it.
   */
  static final class Delivery extends IntrusiveList<Waiter> implements Runnable, Consumer<Waiter> {

    /** Wakes the threads and completes the futures. It runs without the lock. */
    @Override
    public void run() {
      for (Waiter waiter = pollFirst(); waiter != null; waiter = pollFirst()) {
        Sleeper sleeper = waiter.asSleeper();
        if (sleeper != null) {
          LockSupport.unpark(sleeper.signal());
        } else {
          CALLBACKS.run(this, waiter);
        }
      }
    }

    @Override
    public void accept(Waiter waiter) {
      try {
        ((AsyncTake<?>.InLine) waiter).future().deliver();
      } catch (OutOfMemoryError e) {
        // Its callbacks ran out of memory. The call that served it has succeeded nonetheless.
      }
    }
  }
}
