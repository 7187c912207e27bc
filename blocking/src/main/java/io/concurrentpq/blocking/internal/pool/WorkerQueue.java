package io.concurrentpq.blocking.internal.pool;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.concurrentpq.blocking.internal.monitor.Monitor;
import java.util.AbstractQueue;
import java.util.Collection;
import java.util.Iterator;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The side of a {@link PoolQueue} that the JDK's pool calls. Its workers get the entries, which are
 * what has to run, and a subclass changes what else that pool must see differently.
 */
public abstract class WorkerQueue extends AbstractQueue<Runnable>
    implements BlockingQueue<Runnable> {

  protected abstract PoolQueue shown();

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

  /** Removing null is how a pool is made to check whether it has ended, and does nothing here. */
  @Override
  public boolean remove(@Nullable Object task) {
    return task != null && shown().remove(task);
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
    return shown().drainTo(target);
  }

  @Override
  public int drainTo(Collection<? super Runnable> target, int maxElements) {
    return shown().drainTo(target, maxElements);
  }

  @Override
  public Iterator<Runnable> iterator() {
    return shown().iterator();
  }
}
