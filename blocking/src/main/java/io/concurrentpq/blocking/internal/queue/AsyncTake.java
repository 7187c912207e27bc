package io.concurrentpq.blocking.internal.queue;

import static java.util.Objects.requireNonNull;

import io.concurrentpq.blocking.QueueClosedException;
import io.concurrentpq.blocking.internal.guard.Waiter;
import io.concurrentpq.internal.Headroom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The future of {@code BlockingPQ.takeAsync}. It stands in the line of takers. */
public final class AsyncTake<E> extends CompletableFuture<E> {
  /*
   * An element is given under the lock, and the future completed after it. Every other way to complete
   * the future first leaves the line under the lock. If it finds an element given, it delivers that and
   * reports failure. So no element ever has to be put back.
   */

  private final Monitor<E> monitor;
  private final Place place = new Place();

  /** The outcome, once the queue has served this. */
  private @Nullable E element;

  private @Nullable Throwable failure;

  /** The next of those that one exit from the lock has served. */
  private @Nullable AsyncTake<?> nextServed;

  private AsyncTake(Monitor<E> monitor) {
    this.monitor = monitor;
  }

  public static <E> CompletableFuture<E> start(Monitor<E> monitor) {
    AsyncTake<E> future = new AsyncTake<>(monitor);
    Headroom.deep();
    // The first completion in a JVM needs memory, and ours must not fail once it has an element.
    new CompletableFuture<>().complete(future);
    monitor.change(
        () -> {
          if (monitor.count() > 0 || monitor.closed) {
            future.receive();
            future.deliver();
          } else {
            monitor.takers.join(future.place);
          }
          return true;
        });
    return future;
  }

  /** Serves the futures at the head of the line, and returns what completes them, in order. */
  static @Nullable Runnable serve(Monitor<?> monitor) {
    AsyncTake<?> first = null;
    AsyncTake<?> last = null;
    while (monitor.takers.first instanceof AsyncTake<?>.Place next
        && monitor.concernsAnotherTaker()) {
      AsyncTake<?> future = next.future();
      monitor.takers.leave(next);
      future.receive();
      if (last == null) {
        first = future;
      } else {
        last.nextServed = future;
      }
      last = future;
    }
    return first == null ? null : first.place;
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
  private void receive() {
    try {
      element = monitor.elements.poll();
      failure = element == null ? new QueueClosedException() : null;
    } catch (Throwable e) {
      failure = e;
    }
  }

  private void withdraw() {
    if (!isDone()) {
      monitor.read(
          () -> {
            monitor.takers.leave(place);
            return true;
          });
      deliver();
    }
  }

  private void deliver() {
    if (element != null) {
      super.complete(element);
    } else if (failure != null) {
      super.completeExceptionally(failure);
    }
  }

  private final class Place extends Waiter implements Runnable {
    AsyncTake<E> future() {
      return AsyncTake.this;
    }

    @Override
    protected boolean isCostlyToWake() {
      return true;
    }

    @Override
    public void run() {
      for (AsyncTake<?> future = AsyncTake.this; future != null; ) {
        AsyncTake<?> following = future.nextServed;
        future.nextServed = null;
        future.deliver();
        future = following;
      }
    }
  }
}
