package io.concurrentpq.fair;

import io.concurrentpq.fair.Task.Kind;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ScheduledExecutorService;

/**
 * Takes a few tasks down each path before any real one. The first use of a class or a {@code
 * VarHandle} needs heap and much stack, which a later call may not have half way through a change.
 */
final class WarmUp {

  private WarmUp() {}

  @SuppressWarnings("FutureReturnValueIgnored")
  static void run() {
    // With no thread, as none is to start before it is needed.
    ScheduledExecutorService timers = OwnTimers.create(job -> null, 1);
    Dispatcher dispatcher =
        new Dispatcher(new Settings(1, 1, 2, 2, 0, 2, Runnable::run, timers, () -> 0));
    CompletableFuture<Object> stage = new CompletableFuture<>();
    submit(dispatcher, "first", Kind.ASYNC, () -> stage);
    for (String key : new String[] {"flood", "flood", "flood", "other", "other"}) {
      submit(dispatcher, key, Kind.CALLABLE, () -> key);
    }
    dispatcher.hold("flood", 1);
    stage.completeExceptionally(new IllegalStateException());
    submit(dispatcher, "flood", Kind.CALLABLE, () -> stage).cancel(false);
    dispatcher.shutdownNow();
    timers.shutdown();
  }

  private static TaskFuture<?> submit(
      Dispatcher dispatcher, String key, Kind kind, Callable<?> body) {
    Task task = new Task(0, kind, body);
    TaskFuture<?> future = new TaskFuture<>(dispatcher, task);
    task.future = future;
    dispatcher.submit(key, 1, task);
    return future;
  }
}
