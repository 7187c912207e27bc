package io.concurrentpq.blocking.internal.executor;

import static java.util.Objects.requireNonNull;

import io.concurrentpq.partition.internal.Node;
import java.util.concurrent.Future;

/** Links a future and its entry among the {@link ReadyTasks}, whose lock guards it. */
final class TaskNode extends Node<Runnable> {
  /** The future is kept here because the entry may be an agent's wrapper, which hides it. */
  final Future<?> future;

  int band;

  TaskNode(Future<?> future) {
    this.future = future;
  }

  Runnable entry() {
    return requireNonNull(value);
  }

  @Override
  protected void leave() {
    value = null;
  }
}
