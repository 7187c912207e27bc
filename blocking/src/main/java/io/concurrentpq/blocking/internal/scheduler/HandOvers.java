package io.concurrentpq.blocking.internal.scheduler;

import io.concurrentpq.internal.Backoff;
import io.concurrentpq.internal.TurnLock;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** The tasks that a scheduler has given to another executor, until they have run there. */
final class HandOvers {
  private final Executor executor;
  private final Termination termination;
  private final Runnable afterEach;
  private final BiConsumer<Runnable, Throwable> whenRefused;

  private final TurnLock lock = new TurnLock();

  private final Set<HandOver> unfinished = new LinkedHashSet<>();
  private long completed;
  private boolean stopped;

  HandOvers(
      Executor executor,
      Termination termination,
      Runnable afterEach,
      BiConsumer<Runnable, Throwable> whenRefused) {
    this.executor = executor;
    this.termination = termination;
    this.afterEach = afterEach;
    this.whenRefused = whenRefused;
  }

  /** Returns what a worker runs in the task's place. */
  Runnable handingOver(Runnable task) {
    return new HandOver(task)::begin;
  }

  int unfinished() {
    return lock.holding(unfinished::size);
  }

  long begun() {
    return lock.holding(() -> completed + unfinished.size());
  }

  long completed() {
    return lock.holding(() -> completed);
  }

  /** Interrupts the tasks that run, and takes back and returns those that have not started. */
  List<Runnable> stop() {
    List<Runnable> unstarted = new ArrayList<>();
    for (HandOver handOver : lock.holding(this::close)) {
      if (handOver.claim(null)) {
        unstarted.add(handOver.task);
        handOver.end(0);
      } else {
        handOver.interrupt();
      }
    }
    return unstarted;
  }

  private List<HandOver> close() {
    stopped = true;
    return List.copyOf(unfinished);
  }

  private final class HandOver implements Runnable {
    private final Runnable task;
    private boolean claimed;
    private @Nullable Thread runner;

    /** The runner waits for these, so that it is not interrupted once it has other work. */
    private final AtomicInteger interrupters = new AtomicInteger();

    HandOver(Runnable task) {
      this.task = task;
    }

    void begin() {
      if (!lock.holding(() -> !stopped && unfinished.add(this) && termination.hold())) {
        // Its worker took it just before the stop, and the executor might never get to it.
        if (task instanceof Future<?> future) {
          future.cancel(false);
        }
        return;
      }
      try {
        executor.execute(this);
      } catch (Throwable e) {
        if (claim(null)) {
          try {
            whenRefused.accept(task, e);
          } finally {
            end(1);
          }
        }
      }
    }

    @Override
    public void run() {
      if (claim(Thread.currentThread())) {
        try {
          task.run();
        } finally {
          end(1);
        }
      }
    }

    /** Returns true to one caller, who then has to end it. */
    boolean claim(@Nullable Thread thread) {
      return lock.holding(
          () -> {
            if (claimed) {
              return false;
            }
            claimed = true;
            runner = thread;
            return true;
          });
    }

    void interrupt() {
      interrupters.incrementAndGet();
      try {
        lock.holding(() -> Optional.ofNullable(runner)).ifPresent(Thread::interrupt);
      } finally {
        interrupters.decrementAndGet();
      }
    }

    void end(int runs) {
      lock.holding(
          () -> {
            runner = null;
            completed += runs;
            return unfinished.remove(this);
          });
      Backoff.awaitZero(interrupters);
      afterEach.run();
      termination.release();
    }

    @Override
    public String toString() {
      return task.toString();
    }
  }
}
