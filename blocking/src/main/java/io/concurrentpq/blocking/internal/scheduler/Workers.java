package io.concurrentpq.blocking.internal.scheduler;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A scheduler's threads. They belong to a plain {@code ThreadPoolExecutor}, because the JDK's
 * scheduler cannot be given another queue.
 */
public final class Workers extends ThreadPoolExecutor {
  private final Hooks hooks;
  private final Termination termination;

  /** Reentrant, as a new size may call the thread factory. */
  private final ReentrantLock resizing = new ReentrantLock();

  Workers(
      BlockingQueue<Runnable> queue, ThreadFactory threads, Hooks hooks, Termination termination) {
    super(1, Integer.MAX_VALUE, 1, NANOSECONDS, queue, threads);
    this.hooks = hooks;
    this.termination = termination;
  }

  /** The sizes that a scheduler has been given. */
  public record Sizes(int core, int maximum, long keepAliveNanos, boolean coreTimesOut) {}

  /**
   * Applies the latest sizes. The JDK's pool can only be asked to start a core thread, so a core
   * size of 0 becomes one core thread that times out.
   */
  public void resize(Supplier<Sizes> latest) {
    resizing.lock();
    try {
      Sizes sizes = latest.get();
      int core = Math.max(sizes.core, 1);
      setKeepAliveTime(Math.max(sizes.keepAliveNanos, 1), NANOSECONDS);
      allowCoreThreadTimeOut(sizes.coreTimesOut || sizes.core == 0);
      setMaximumPoolSize(Math.max(getMaximumPoolSize(), core));
      setCorePoolSize(core);
      setMaximumPoolSize(Math.max(sizes.maximum, getCorePoolSize()));
    } finally {
      resizing.unlock();
    }
  }

  @Override
  protected void beforeExecute(Thread thread, Runnable task) {
    hooks.beforeExecute(thread, task);
  }

  @Override
  protected void afterExecute(Runnable task, @Nullable Throwable thrown) {
    hooks.afterExecute(task, thrown);
  }

  @Override
  protected void terminated() {
    termination.release();
  }
}
