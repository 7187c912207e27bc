package io.concurrentpq.blocking.internal.pool;

import io.concurrentpq.internal.Wrapping;
import org.jspecify.annotations.Nullable;

/** The entry of a task that a builder's {@code wrapping} has wrapped. */
public final class Wrapped implements Runnable {
  private final Runnable own;
  private final Runnable wrapper;

  private Wrapped(Runnable own, Runnable wrapper) {
    this.own = own;
    this.wrapper = wrapper;
  }

  /** Returns what a queue holds for a task that has no future. */
  public static Runnable entryFor(Runnable task, Wrapping wrapping) {
    return wrapping == Wrapping.NONE ? task : new Wrapped(task, wrapping.around(task));
  }

  /** Returns the task that the caller gave for this entry. */
  public static Runnable ownTask(Runnable entry) {
    return entry instanceof Wrapped wrapped ? wrapped.own : entry;
  }

  /** Returns a key that equals the entry which wraps this very task, and calls no user's code. */
  public static Object keyFor(Runnable task) {
    return new Object() {
      @Override
      public boolean equals(@Nullable Object entry) {
        return entry instanceof Wrapped wrapped && wrapped.own == task;
      }

      @Override
      public int hashCode() {
        return System.identityHashCode(task);
      }
    };
  }

  @Override
  public void run() {
    wrapper.run();
  }

  @Override
  public String toString() {
    return own.toString();
  }
}
