package io.concurrentpq.fair.internal.dispatch;

import static io.concurrentpq.fair.internal.policy.FairQueue.NEVER;
import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.concurrentpq.fair.internal.policy.FairQueue;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * One timer for the earliest thing that is due. It is only ever brought forward, as ringing for
 * nothing costs less than a new timer for each task. It takes no lock, as the timers may be the
 * user's.
 */
final class Alarm {
  private final ScheduledExecutorService timers;
  private final long horizon;
  private final Runnable action;
  private final AtomicReference<Timer> current = new AtomicReference<>(new Timer(NEVER));

  private final class Timer implements Runnable {
    /** Becomes never as it rings or is cancelled. */
    volatile long time;

    @Nullable Future<?> future;

    Timer(long time) {
      this.time = time;
    }

    @Override
    public void run() {
      // First, so that whoever relied on this timer has already published what the action reads.
      time = NEVER;
      action.run();
    }

    void cancel() {
      time = NEVER;
      if (future != null) {
        future.cancel(false);
      }
    }
  }

  /** The alarm rings early rather than be set more than {@code horizon} nanoseconds ahead. */
  Alarm(ScheduledExecutorService timers, long horizon, Runnable action) {
    this.timers = timers;
    this.horizon = horizon;
    this.action = action;
  }

  /** Returns whether it is set to ring by this time. */
  boolean ringsBy(long time) {
    return timer().time <= time;
  }

  /** Tries to bring it forward. Calls can race, so ask {@link #ringsBy} again afterwards. */
  void set(long time, long now) {
    Timer old = timer();
    if (time < old.time) {
      Timer timer = new Timer(Math.min(time, FairQueue.plus(Math.max(now, 0), horizon)));
      timer.future = timers.schedule(timer, timer.time - now, NANOSECONDS);
      (current.compareAndSet(old, timer) ? old : timer).cancel();
    }
  }

  void cancel() {
    timer().cancel();
  }

  private Timer timer() {
    return requireNonNull(current.get());
  }
}
