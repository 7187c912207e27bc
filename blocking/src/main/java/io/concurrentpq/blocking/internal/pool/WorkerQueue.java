package io.concurrentpq.blocking.internal.pool;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.concurrentpq.blocking.internal.monitor.Monitor;
import io.concurrentpq.internal.Backoff;
import io.concurrentpq.internal.StackCheck;
import java.util.AbstractQueue;
import java.util.Collection;
import java.util.Iterator;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * The queue that the JDK's pool is given in place of a {@link PoolQueue}. Workers take entries from
 * it with their wrappers, since those must run. Most other methods delegate to the {@code
 * PoolQueue}.
 */
public abstract class WorkerQueue extends AbstractQueue<Runnable>
    implements BlockingQueue<Runnable> {

  /** How long a worker whose wait has failed pauses before it looks for a task again. */
  private static final long RETRY_NANOS = 10_000_000;

  private final AtomicBoolean failureReported = new AtomicBoolean();

  protected abstract PoolQueue shown();

  /**
   * Returns what a worker runs next, or null if the time runs out. If it throws, it took nothing.
   */
  protected abstract @Nullable Runnable awaitTask(long nanos) throws InterruptedException;

  /**
   * Retries if the wait throws. Otherwise the worker would die, and the JDK's pool would replace it
   * with one that dies in the same way, without end. Only an idle worker calls this, so it needs no
   * stack check.
   */
  @Override
  public final @Nullable Runnable poll(long timeout, TimeUnit unit) throws InterruptedException {
    long nanos = unit.toNanos(timeout);
    do {
      try {
        return awaitTask(nanos);
      } catch (OutOfMemoryError e) {
        // Memory may be freed later, and reporting the error would need some.
      } catch (RuntimeException | Error e) {
        reportOnce(e);
      }
      Backoff.park(RETRY_NANOS);
      nanos -= nanos == Monitor.FOREVER ? 0 : RETRY_NANOS;
    } while (nanos > 0);
    return null;
  }

  @Override
  public Runnable take() throws InterruptedException {
    return requireNonNull(poll(Monitor.FOREVER, NANOSECONDS));
  }

  @Override
  public @Nullable Runnable poll() {
    return shown().poll();
  }

  @Override
  public boolean offer(Runnable task) {
    return shown().offer(task);
  }

  @Override
  public boolean offer(Runnable task, long timeout, TimeUnit unit) throws InterruptedException {
    return shown().offer(task, timeout, unit);
  }

  @Override
  public void put(Runnable task) throws InterruptedException {
    shown().put(task);
  }

  @Override
  public boolean remove(@Nullable Object task) {
    return shown().remove(task);
  }

  @Override
  public @Nullable Runnable peek() {
    return shown().peek();
  }

  @Override
  public boolean isEmpty() {
    return shown().isEmptyForGood();
  }

  @Override
  public int size() {
    return shown().size();
  }

  @Override
  public int remainingCapacity() {
    return shown().remainingCapacity();
  }

  @Override
  public int drainTo(Collection<? super Runnable> target) {
    return drainTo(target, Integer.MAX_VALUE);
  }

  @Override
  public int drainTo(Collection<? super Runnable> target, int maxElements) {
    StackCheck.ensureRoom();
    return shown().drain(target, maxElements);
  }

  @Override
  public Iterator<Runnable> iterator() {
    return shown().iterator();
  }

  private void reportOnce(Throwable cause) {
    if (!failureReported.getAndSet(true)) {
      Thread thread = Thread.currentThread();
      String message =
          "worker "
              + thread.getName()
              + " cannot wait for tasks, and looks for them every 10 ms instead;"
              + " the pool's thread factory must make threads that may block";
      thread
          .getUncaughtExceptionHandler()
          .uncaughtException(thread, new IllegalStateException(message, cause));
    }
  }
}
