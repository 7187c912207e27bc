package io.concurrentpq.blocking.internal.scheduler;

import java.util.concurrent.Callable;
import java.util.concurrent.RejectedExecutionHandler;
import java.util.concurrent.RunnableScheduledFuture;
import org.jspecify.annotations.Nullable;

/** The parts of a scheduler that are not public, and which a subclass may override. */
public interface Hooks {

  <T> RunnableScheduledFuture<T> decorate(Runnable action, RunnableScheduledFuture<T> task);

  <T> RunnableScheduledFuture<T> decorate(Callable<T> callable, RunnableScheduledFuture<T> task);

  void beforeExecute(Thread thread, Runnable task);

  void afterExecute(Runnable task, @Nullable Throwable thrown);

  void terminated();

  RejectedExecutionHandler rejectionPolicy();
}
