package io.concurrentpq.blocking.internal.queue;

import static java.util.Objects.requireNonNull;

import io.concurrentpq.blocking.QueueClosedException;
import io.concurrentpq.blocking.internal.monitor.Waiter;
import io.concurrentpq.internal.Headroom;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The future of {@code BlockingPQ.takeAsync}. It stands in the line of takers. */
public final class AsyncTake<E> extends CompletableFuture<E> {
  /*
   * An element is given under the lock, and the future completed after it. Every other way to complete
   * the future first leaves the line under the lock. If it finds an element given, it delivers that and
   * reports failure. So no element ever has to be put back.
   */

  private final LockedQueue<E> queue;
  private final Place place = new Place();

  /** Made now, in case this is the first that an exit from the lock serves. */
  final Delivery delivery = new Delivery();

  /** The next in its delivery. */
  @Nullable AsyncTake<?> nextServed;

  /** The outcome, once the queue has served this. */
  private volatile @Nullable E element;

  private volatile @Nullable Throwable failure;

  private AsyncTake(LockedQueue<E> queue) {
    this.queue = queue;
  }

  public static <E> CompletableFuture<E> start(LockedQueue<E> queue) {
    AsyncTake<E> future = new AsyncTake<>(queue);
    Headroom.deep();
    // The first completion in a JVM needs memory, and ours must not fail once it has an element.
    new CompletableFuture<>().complete(future);
    queue.change(
        () -> {
          if (queue.takers.isEmpty() && queue.concernsATaker()) {
            future.receive();
            future.deliver();
          } else {
            queue.futures.join(future.place);
          }
          return true;
        });
    return future;
  }

  // A callback may wait for a future that its own thread is to complete later.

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
  public boolean cancel(boolean mayInterruptIfRunning) {
    withdraw();
    return super.cancel(mayInterruptIfRunning);
  }

  @Override
  public boolean complete(@Nullable E value) {
    withdraw();
    return super.complete(value);
  }

  @Override
  public boolean completeExceptionally(Throwable exception) {
    requireNonNull(exception, "exception is null");
    withdraw();
    return super.completeExceptionally(exception);
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // Its outcome is passed on to this future.
  public CompletableFuture<E> completeAsync(Supplier<? extends E> supplier, Executor executor) {
    supplyAsync(supplier, executor)
        .whenComplete(
            (value, exception) -> {
              if (exception == null) {
                complete(value);
              } else {
                completeExceptionally(exception);
              }
            });
    return this;
  }

  @Override
  public void obtrudeValue(@Nullable E value) {
    withdraw();
    super.obtrudeValue(value);
  }

  @Override
  public void obtrudeException(Throwable exception) {
    requireNonNull(exception, "exception is null");
    withdraw();
    super.obtrudeException(exception);
  }

  /** Under the lock. What the comparator throws belongs to this take, not to the thread. */
  void receive() {
    try {
      element = queue.elements.poll();
      failure = element == null ? new QueueClosedException() : null;
    } catch (CancellationException e) {
      // Unwrapped, it would make the future look cancelled.
      failure = new CompletionException(e);
    } catch (Throwable e) {
      failure = e;
    }
  }

  private void withdraw() {
    if (!isDone()) {
      queue.read(
          () -> {
            queue.futures.leave(place);
            return true;
          });
      deliver();
    }
  }

  void deliver() {
    if (element != null) {
      super.complete(element);
    } else if (failure != null) {
      super.completeExceptionally(failure);
    }
  }

  final class Place extends Waiter {
    AsyncTake<E> future() {
      return AsyncTake.this;
    }

    @Override
    protected boolean isCostlyToWake() {
      return true;
    }
  }
}
