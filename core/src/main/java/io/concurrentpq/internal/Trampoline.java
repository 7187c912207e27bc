package io.concurrentpq.internal;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a chain of callbacks from growing the stack. A step may cause further steps on its own
 * thread, as when a future's callback completes another future. The first few run nested. A deeper
 * one is deferred until the step that caused it has returned.
 */
public final class Trampoline {
  /**
   * Some nesting lets a step wait for one that it causes. Twice as much can outgrow the smallest
   * stack under an agent that makes frames larger.
   */
  public static final int MAX_DEPTH = 8;

  /** Has a value only while a step runs. */
  @SuppressWarnings("ThreadLocalUsage") // The steps of one owner must not wait for another's.
  private final ThreadLocal<@Nullable Frame> outermost = new ThreadLocal<>();

  private final int maxDepth;

  public Trampoline() {
    this(MAX_DEPTH);
  }

  public Trampoline(int maxDepth) {
    this.maxDepth = maxDepth;
  }

  /**
   * Calls {@code step} with the argument, now or before the enclosing step returns. If steps throw,
   * the deferred ones still run, and the first failure is thrown at the end.
   */
  public <T> void run(Consumer<? super T> step, T argument) {
    run(step, argument, maxDepth);
  }

  /** Like {@link #run}, for a step whose caller needs its effect, so that it is never deferred. */
  public <T> void runNow(Consumer<? super T> step, T argument) {
    run(step, argument, Integer.MAX_VALUE);
  }

  /** Returns whether the calling thread is inside a step. */
  public boolean isInsideStep() {
    if (outermost.get() != null) {
      return true;
    }
    outermost.remove();
    return false;
  }

  private <T> void run(Consumer<? super T> step, T argument, int depthLimit) {
    Frame frame;
    try {
      frame = outermost.get();
      if (frame == null) {
        frame = new Frame();
        outermost.set(frame);
      } else if (frame.depth >= depthLimit) {
        frame.addLast(new Deferred<>(step, argument));
        return;
      }
    } catch (OutOfMemoryError e) {
      // A step that runs on a growing stack is better than one that is lost.
      step.accept(argument);
      return;
    }
    frame.depth++;
    Throwable failure = attempt(step, argument, null);
    // A step that ran past the limit leaves the deferred ones to the step at the limit.
    if (frame.depth <= maxDepth) {
      for (Deferred<?> next = frame.pollFirst(); next != null; next = frame.pollFirst()) {
        failure = next.attempt(failure);
      }
    }
    if (--frame.depth == 0) {
      outermost.remove();
    }
    if (failure != null) {
      throw Throwables.rethrow(failure);
    }
  }

  /** Runs a step, and returns the first failure so far. */
  private static <T> @Nullable Throwable attempt(
      Consumer<? super T> step, T argument, @Nullable Throwable earlier) {
    try {
      step.accept(argument);
      return earlier;
    } catch (Throwable e) {
      return earlier == null ? e : earlier;
    }
  }

  /** One thread's depth and its deferred steps. */
  private static final class Frame extends IntrusiveList<Deferred<?>> {
    int depth;
  }

  private static final class Deferred<T> extends IntrusiveList.Link<Deferred<?>> {
    private final Consumer<? super T> step;
    private final T argument;

    Deferred(Consumer<? super T> step, T argument) {
      this.step = step;
      this.argument = argument;
    }

    @Nullable Throwable attempt(@Nullable Throwable earlier) {
      return Trampoline.attempt(step, argument, earlier);
    }
  }
}
