package io.concurrentpq.blocking.internal.timer;

import static java.util.Objects.requireNonNull;

import io.concurrentpq.blocking.internal.monitor.Monitor;
import io.concurrentpq.partition.internal.Partition;
import org.jspecify.annotations.Nullable;

/** What a timetable has for a taker: an element that is due, or else a time to wait. */
public final class NextDue<E> {
  final @Nullable E element;
  final long nanosToWait;

  private final @Nullable Partition<E> home;
  private final long place;

  private NextDue(@Nullable E element, long nanosToWait, @Nullable Partition<E> home, long place) {
    this.element = element;
    this.nanosToWait = nanosToWait;
    this.home = home;
    this.place = place;
  }

  static <E> NextDue<E> at(Partition<E> home, long place) {
    return new NextDue<>(home.valueAt(place), 0, home, place);
  }

  static <E> NextDue<E> in(long nanos) {
    return new NextDue<>(null, nanos, null, Partition.NOWHERE);
  }

  /** Something is due or nearly, but it takes another turn to tell which element is first. */
  public static <E> NextDue<E> undecided() {
    return in(0);
  }

  /** For an element with no place to leave: it has left already, or a peek shows it. */
  public static <E> NextDue<E> of(@Nullable E element) {
    return new NextDue<>(element, Monitor.FOREVER, null, Partition.NOWHERE);
  }

  public boolean isDue() {
    return home != null;
  }

  /** Returns the key of the element that is due. */
  public long time() {
    return requireNonNull(home).keyAt(place);
  }

  /** Returns this wait, or a shorter one. */
  public NextDue<E> within(long nanos) {
    return nanos < nanosToWait ? in(nanos) : this;
  }

  public boolean isUndecided() {
    return element == null && nanosToWait == 0;
  }

  /** Removes the element, if one is due. The lock has been held since it was found. */
  void remove() {
    if (home != null) {
      home.removeAt(place);
    }
  }
}
