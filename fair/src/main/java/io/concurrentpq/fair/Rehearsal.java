package io.concurrentpq.fair;

import static io.concurrentpq.fair.internal.FairQueue.NEVER;

import io.concurrentpq.fair.Task.Kind;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;

/**
 * Takes a few tasks down each path before any real one. The first use of a class or a {@code
 * VarHandle} needs heap and much stack, which a later call may not have half way through a change.
 */
final class Rehearsal {

  private Rehearsal() {}

  /** Sets no alarm, and so starts no thread. */
  static void run() {
    Dispatcher dispatcher =
        new Dispatcher(new Settings(1, 1, 2, 2, 0, NEVER, Runnable::run, null, () -> 0));
    CompletableFuture<Object> stage = new CompletableFuture<>();
    submit(dispatcher, "first", Kind.ASYNC, () -> stage);
    for (String key : new String[] {"flood", "flood", "flood", "other", "other"}) {
      submit(dispatcher, key, Kind.CALLABLE, () -> key);
    }
    dispatcher.hold("flood", NEVER);
    stage.completeExceptionally(new IllegalStateException());
    submit(dispatcher, "flood", Kind.CALLABLE, () -> stage).cancel(false);
    dispatcher.shutdownNow();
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
