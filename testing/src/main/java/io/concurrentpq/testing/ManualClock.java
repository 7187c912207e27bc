package io.concurrentpq.testing;

import static java.util.Objects.requireNonNull;

import java.time.Clock;
import java.time.Instant;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/** Shows a timeline's time in some zone. */
final class ManualClock extends Clock {
  private final Timeline timeline;
  private final ZoneId zone;

  ManualClock(Timeline timeline, ZoneId zone) {
    this.timeline = timeline;
    this.zone = zone;
  }

  @Override
  public Instant instant() {
    return timeline.now();
  }

  @Override
  public ZoneId getZone() {
    return zone;
  }

  @Override
  public Clock withZone(ZoneId other) {
    return new ManualClock(timeline, requireNonNull(other, "zone is null"));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ManualClock clock
        && clock.timeline == timeline
        && clock.zone.equals(zone);
  }

  @Override
  public int hashCode() {
    return 31 * timeline.hashCode() + zone.hashCode();
  }

  @Override
  public String toString() {
    return "ManualClock[" + instant() + ", " + zone + "]";
  }
}
