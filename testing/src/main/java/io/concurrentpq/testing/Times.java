package io.concurrentpq.testing;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.TimeUnit;

/** Arithmetic on times that cannot overflow. */
final class Times {

  /** The deadline of a task that never runs. The time stays before it. */
  static final Instant NEVER = Instant.MAX;

  private Times() {}

  /** Returns the deadline of a delay. One that is negative counts as none. */
  static Instant after(Instant time, long nanos) {
    return nanos == Long.MAX_VALUE ? NEVER : after(time, Duration.ofNanos(Math.max(nanos, 0)));
  }

  static Instant after(Instant time, Duration delay) {
    return delay.compareTo(between(time, NEVER)) >= 0 ? NEVER : time.plus(delay);
  }

  /** Unlike {@link Duration#between}, this is as quick over centuries as over seconds. */
  static Duration between(Instant from, Instant to) {
    return Duration.ofSeconds(
        to.getEpochSecond() - from.getEpochSecond(), to.getNano() - from.getNano());
  }

  static long nanos(long amount, TimeUnit unit) {
    return requireNonNull(unit, "unit is null").toNanos(amount);
  }

  static long nanos(String name, Duration time) {
    return TimeUnit.NANOSECONDS.convert(requireNonNull(time, name + " is null"));
  }

  static Instant later(Instant a, Instant b) {
    return a.isAfter(b) ? a : b;
  }

  static Duration notNegative(String name, Duration time) {
    if (requireNonNull(time, name + " is null").isNegative()) {
      throw new IllegalArgumentException(name + " is " + time + ": pass zero or more");
    }
    return time;
  }
}
