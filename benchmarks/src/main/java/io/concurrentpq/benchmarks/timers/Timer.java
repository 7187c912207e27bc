package io.concurrentpq.benchmarks.timers;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.concurrentpq.blocking.PriorityScheduler;
import io.concurrentpq.blocking.ScheduledTask;
import io.netty.util.HashedWheelTimer;
import io.netty.util.Timeout;
import io.netty.util.TimerTask;
import java.time.Duration;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledThreadPoolExecutor;

/** A scheduler with one thread. A handle is the scheduler's own object. */
@SuppressWarnings("FutureReturnValueIgnored") // A future is the handle.
public interface Timer {

  /** Serves all of them as it is, so that none needs an adapter for each timer. */
  interface Action extends Runnable, TimerTask {
    @Override
    default void run(Timeout timeout) {
      run();
    }
  }

  Object schedule(Action action, long nanos);

  void cancel(Object handle);

  default Object reschedule(Object handle, Action action, long nanos) {
    cancel(handle);
    return schedule(action, nanos);
  }

  void stop();

  static Timer create(String name) {
    return switch (name) {
      case "scheduler" -> new Standard(new PriorityScheduler(1));
      case "jdk-scheduler" -> {
        ScheduledThreadPoolExecutor jdk = new ScheduledThreadPoolExecutor(1);
        jdk.setRemoveOnCancelPolicy(true);
        yield new Standard(jdk);
      }
      // A ScheduledExecutorService from JDK 25 on.
      case "fork-join" -> new Standard((ScheduledExecutorService) new ForkJoinPool(1));
      case "netty-wheel" -> new Wheel(new HashedWheelTimer(10, MILLISECONDS, 4096));
      default -> throw new IllegalArgumentException("unknown timer: " + name);
    };
  }

  record Standard(ScheduledExecutorService scheduler) implements Timer {
    @Override
    public Object schedule(Action action, long nanos) {
      return scheduler.schedule(action, nanos, NANOSECONDS);
    }

    @Override
    public void cancel(Object handle) {
      ((Future<?>) handle).cancel(false);
    }

    @Override
    public Object reschedule(Object handle, Action action, long nanos) {
      return (scheduler instanceof PriorityScheduler
              && ((ScheduledTask<?>) handle).reschedule(Duration.ofNanos(nanos)))
          ? handle
          : Timer.super.reschedule(handle, action, nanos);
    }

    @Override
    public void stop() {
      scheduler.shutdownNow();
    }
  }

  /** Its thread links and unlinks the timeouts, so its cost shows in full only as CPU time. */
  record Wheel(HashedWheelTimer wheel) implements Timer {
    @Override
    public Object schedule(Action action, long nanos) {
      return wheel.newTimeout(action, nanos, NANOSECONDS);
    }

    @Override
    public void cancel(Object handle) {
      ((Timeout) handle).cancel();
    }

    @Override
    public void stop() {
      wheel.stop();
    }
  }
}
