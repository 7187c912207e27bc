package io.concurrentpq.fair.internal.dispatch;

import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** Makes threads that inherit nothing from whichever caller happens to start them. */
final class DefaultThreadFactory implements ThreadFactory {
  private static final AtomicInteger NUMBERS = new AtomicInteger();

  private final String prefix;
  private final ThreadGroup group = Thread.currentThread().getThreadGroup();
  private final @Nullable ClassLoader loader = Thread.currentThread().getContextClassLoader();

  /** Takes the thread group and the context class loader from the calling thread. */
  DefaultThreadFactory(String prefix) {
    this.prefix = prefix;
  }

  @Override
  @SuppressWarnings("ThreadPriorityCheck") // It undoes an inherited priority.
  public Thread newThread(Runnable job) {
    Thread thread = new Thread(group, job, prefix + NUMBERS.incrementAndGet(), 0, false);
    thread.setDaemon(false);
    thread.setPriority(Thread.NORM_PRIORITY);
    thread.setContextClassLoader(loader);
    return thread;
  }
}
