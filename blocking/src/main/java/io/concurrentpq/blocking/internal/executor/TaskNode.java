package io.concurrentpq.blocking.internal.executor;

import static java.util.Objects.requireNonNull;

import io.concurrentpq.partition.internal.Node;

/** Lets a future find its entry among the {@link ReadyTasks}, whose lock guards it. */
final class TaskNode extends Node<Runnable> {
  int band;

  Runnable entry() {
    return requireNonNull(value);
  }

  @Override
  protected void leave() {
    value = null;
  }
}
