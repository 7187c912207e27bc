package io.concurrentpq.blocking.internal.queue;

import io.concurrentpq.blocking.QueueClosedException;
import io.concurrentpq.blocking.internal.monitor.Waiter;
import io.concurrentpq.internal.StackCheck;
import io.concurrentpq.internal.WithdrawingFuture;
import io.concurrentpq.partition.internal.Partition;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** The future of {@code BlockingPQ.takeAsync}. */
final class AsyncTake<E> extends WithdrawingFuture<E> {
  /*
   * It receives its element under the queue's lock, and is completed afterwards. Every other way to
   * complete it first leaves the line under the lock. If it has received an element by then, that
   * element wins. So no element ever has to be put back.
   */

  final InLine waiter = new InLine();

  private final LockedQueue<E> queue;

  /** The outcome, once the queue has served this future. */
  private volatile @Nullable E element;

  private volatile @Nullable Throwable failure;

  AsyncTake(LockedQueue<E> queue) {
    this.queue = queue;
    // The first completion in a JVM needs memory, and ours must not fail once it has an element.
    new CompletableFuture<>().complete(queue);
  }

  // A callback may wait for a future that its own thread is due to complete later, so the waiting
  // methods first complete it.

  @Override
  public E join() {
    deliver();
    return super.join();
  }

  @Override
  public E get() throws InterruptedException, ExecutionException {
    deliver();
    return super.get();
  }

  @Override
  public E get(long timeout, TimeUnit unit)
      throws InterruptedException, ExecutionException, TimeoutException {
    deliver();
    return super.get(timeout, unit);
  }

  @Override
  protected boolean withdrawAndThen(BooleanSupplier completion) {
    StackCheck.ensureRoom();
    if (!isDone()) {
      queue.withdraw(this);
      deliver();
    }
    return completion.getAsBoolean();
  }

  /** Takes the first element. What the comparator throws belongs to this future, not the caller. */
  void receiveFrom(Partition<E> elements) {
    try {
      element = elements.poll();
      failure = element == null ? new QueueClosedException() : null;
    } catch (Throwable e) {
      failure = e;
    }
  }

  /** Completes this future with what it has received, if anything. */
  void deliver() {
    if (element != null) {
      settle(element);
    } else if (failure != null) {
      settleExceptionally(failure);
    }
  }

  /** Represents the future in the line of takers. */
  final class InLine extends Waiter {
    final Takers.Delivery delivery = new Takers.Delivery();

    AsyncTake<E> future() {
      return AsyncTake.this;
    }
  }
}
