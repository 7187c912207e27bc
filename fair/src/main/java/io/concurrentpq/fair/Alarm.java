package io.concurrentpq.fair;

import static io.concurrentpq.fair.internal.FairQueue.NEVER;
import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One timer for the earliest thing that is due. It is only ever brought forward: ringing for
 * nothing costs less than a new timer for each task. It takes no lock, as the timers are the
 * user's.
 */
final class Alarm {
  private final ScheduledExecutorService timers;

  /** Asked as the alarm is set, so that ringing needs no memory. */
  private final Supplier<Runnable> actions;

  private final AtomicReference<Timer> current = new AtomicReference<>(new Timer(NEVER, () -> {}));

  private static final class Timer implements Runnable {
    private final Runnable action;

    /** Becomes never as it rings or is cancelled. */
    volatile long time;

    @Nullable Future<?> future;

    Timer(long time, Runnable action) {
      this.time = time;
      this.action = action;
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

  Alarm(ScheduledExecutorService timers, Supplier<Runnable> actions) {
    this.timers = timers;
    this.actions = actions;
  }

  /** Returns when it will ring, or never. */
  long time() {
    return timer().time;
  }

  /** Tries to bring it forward. Look at {@link #time} again afterwards, as calls can race. */
  void set(long time, long now) {
    Timer old = timer();
    if (time < old.time) {
      Timer timer = new Timer(time, actions.get());
      timer.future = timers.schedule(timer, time - now, NANOSECONDS);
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
