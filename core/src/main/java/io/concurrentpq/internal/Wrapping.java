package io.concurrentpq.internal;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.Callable;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Applies a builder's {@code wrapping} function to a task, on the thread that submits it. */
public final class Wrapping {
  /** Returns each task as it is. */
  public static final Wrapping NONE = new Wrapping(null);

  private final @Nullable UnaryOperator<Runnable> wrapper;

  private Wrapping(@Nullable UnaryOperator<Runnable> wrapper) {
    this.wrapper = wrapper;
  }

  public static Wrapping by(UnaryOperator<Runnable> wrapper) {
    return new Wrapping(requireNonNull(wrapper, "wrapper is null"));
  }

  public Runnable around(Runnable task) {
    requireNonNull(task, "task is null");
    return wrapper == null ? task : requireNonNull(wrapper.apply(task), "wrapper returned null");
  }

  public <T> Callable<T> around(Callable<T> task) {
    requireNonNull(task, "task is null");
    if (wrapper == null) {
      return task;
    }
    Call<T> call = new Call<>(task);
    Runnable wrapped = around(call);
    return () -> {
      wrapped.run();
      return call.outcome();
    };
  }

  /** Shows the wrapper what the task throws, and fails the future even if it swallows that. */
  private static final class Call<T> implements Runnable {
    private final Callable<T> task;
    private @Nullable T result;
    private @Nullable Throwable failure;

    Call(Callable<T> task) {
      this.task = task;
    }

    @Override
    public void run() {
      try {
        failure = null;
        result = task.call();
      } catch (Throwable e) {
        failure = e;
        throw Throwables.rethrow(e);
      }
    }

    @Nullable T outcome() {
      if (failure != null) {
        throw Throwables.rethrow(failure);
      }
      return result;
    }

    @Override
    public String toString() {
      return task.toString();
    }
  }
}
