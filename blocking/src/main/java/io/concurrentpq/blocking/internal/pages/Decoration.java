package io.concurrentpq.blocking.internal.pages;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.concurrentpq.blocking.internal.timer.Clock;
import io.concurrentpq.blocking.internal.timer.TimedNode;
import java.util.concurrent.RunnableScheduledFuture;

/**
 * The node of a decorated timer. Such a timer is never paged, and is ranked by its decorator's
 * time.
 */
final class Decoration extends TimedNode<Runnable> {
  final RunnableScheduledFuture<?> decorator;

  /** How much later than the timer its decorator last said it was due. */
  private volatile long lag;

  Decoration(RunnableScheduledFuture<?> decorator) {
    this.decorator = decorator;
  }

  /** Calls the decorator, so no lock may be held. */
  void measureLag(Timer<?> timer, Clock clock) {
    long time;
    long earliest;
    long latest;
    do {
      time = timer.time;
      long before = clock.now();
      long delay = decorator.getDelay(NANOSECONDS);
      earliest = Clock.shifted(before, delay);
      latest = Clock.shifted(clock.now(), delay);
    } while (time != timer.time);
    // A decorator that only delegates getDelay gets no lag, so that the time spent in that call
    // does not change the order.
    lag = earliest <= time && time <= latest ? 0 : Clock.between(time, Math.max(latest, 0));
  }

  long timeFor(long timerTime) {
    return Clock.shifted(timerTime, lag);
  }
}
