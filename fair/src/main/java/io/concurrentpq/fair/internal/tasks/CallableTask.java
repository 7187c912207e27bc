package io.concurrentpq.fair.internal.tasks;

import java.util.concurrent.Callable;

/** A task that ends when its callable returns. */
final class CallableTask<T> extends TaskWithFuture<T> {
  private final Callable<T> body;

  CallableTask(Terms terms, long priority, Callable<T> body) {
    super(terms, priority);
    this.body = body;
  }

  @Override
  public boolean run() {
    try {
      endRun(body.call(), null);
    } catch (Throwable e) {
      endRun(null, e);
    }
    return true;
  }
}
