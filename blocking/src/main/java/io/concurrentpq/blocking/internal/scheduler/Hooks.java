package io.concurrentpq.blocking.internal.scheduler;

import java.util.concurrent.ThreadFactory;
import org.jspecify.annotations.Nullable;

/** The methods of a scheduler that a subclass may override. */
public interface Hooks extends ThreadFactory {
  void beforeExecute(Thread thread, Runnable task);

  void afterExecute(Runnable task, @Nullable Throwable thrown);

  void terminated();

  boolean removesOnCancel();

  boolean keepsPeriodicTasks();

  boolean keepsDelayedTasks();
}
