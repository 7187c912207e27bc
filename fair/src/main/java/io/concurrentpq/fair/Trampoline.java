package io.concurrentpq.fair;

import io.concurrentpq.fair.internal.Chain;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Bounds the stack of steps that cause further steps on their own thread. Past a few levels, a step
 * waits until the one that caused it has returned.
 *
 * @param <S> the type of the steps
 */
final class Trampoline<S extends Trampoline.Step> {

  /** Some nesting is allowed, so that a task on the caller's thread can wait for a subtask. */
  private static final int MOST_NESTED = 16;

  /** Set only during {@link #run}. */
  @SuppressWarnings("ThreadLocalUsage") // One executor's steps must not wait for another's.
  private final ThreadLocal<@Nullable Level> current = new ThreadLocal<>();

  private final Consumer<S> action;

  /** A piece of work. */
  static class Step extends Chain.Link<Step> {
    /** While set, all steps that this one causes wait for it, however shallow the stack. */
    boolean postponing;
  }

  /** One call of {@link #run}, with the steps that wait for it. */
  private static final class Level extends Chain<Step> {
    final @Nullable Level outer;
    final int depth;
    Step running;

    Level(@Nullable Level outer, Step running) {
      this.outer = outer;
      this.depth = outer == null ? 1 : outer.depth + 1;
      this.running = running;
    }
  }

  Trampoline(Consumer<S> action) {
    this.action = action;
  }

  @SuppressWarnings("unchecked")
  void run(S step) {
    Level level;
    try {
      Level outer = current.get();
      if (outer != null && (outer.running.postponing || outer.depth >= MOST_NESTED)) {
        outer.append(step);
        return;
      }
      level = new Level(outer, step);
      current.set(level);
    } catch (OutOfMemoryError e) {
      // Better on a growing stack than not at all.
      action.accept(step);
      return;
    }
    try {
      action.accept(step);
      for (Step next = level.first(); next != null; next = level.first()) {
        level.unlink(next);
        level.running = next;
        action.accept((S) next);
      }
    } finally {
      if (level.outer == null) {
        current.remove();
      } else {
        current.set(level.outer);
      }
    }
  }

  boolean isInsideStep() {
    if (current.get() != null) {
      return true;
    }
    current.remove();
    return false;
  }
}
