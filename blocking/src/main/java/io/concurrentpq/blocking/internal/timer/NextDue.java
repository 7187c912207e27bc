package io.concurrentpq.blocking.internal.timer;

import io.concurrentpq.blocking.internal.monitor.Monitor;
import io.concurrentpq.partition.internal.Partition;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link DueOrder} has for a taker: an element, a time to wait for, or no decision yet.
 *
 * @param <E> the type of the elements
 */
public final class NextDue<E> {
  final @Nullable E element;
  final long nanosToWait;
  private final long time;
  private final @Nullable Partition<E> home;
  private final long position;

  private NextDue(
      @Nullable E element,
      long nanosToWait,
      long time,
      @Nullable Partition<E> home,
      long position) {
    this.element = element;
    this.nanosToWait = nanosToWait;
    this.time = time;
    this.home = home;
    this.position = position;
  }

  /** The element at this position is due. */
  static <E> NextDue<E> at(Partition<E> home, long position, long time) {
    return new NextDue<>(home.valueAt(position), 0, time, home, position);
  }

  /** Nothing is due before this time, which is so many nanoseconds away. */
  public static <E> NextDue<E> waitUntil(long time, long nanos) {
    return new NextDue<>(null, nanos, time, null, Partition.NOWHERE);
  }

  /** The order has done as much work as one hold of the lock allows, and must be asked again. */
  public static <E> NextDue<E> undecided() {
    return waitUntil(Clock.NEVER, 0);
  }

  /**
   * Returns a result whose element needs no removal, because it has already been removed or is only
   * being peeked at.
   */
  public static <E> NextDue<E> of(@Nullable E element) {
    return new NextDue<>(element, Monitor.FOREVER, Clock.NEVER, null, Partition.NOWHERE);
  }

  public boolean isDue() {
    return home != null;
  }

  public boolean isUndecided() {
    return element == null && nanosToWait == 0;
  }

  /** Returns when the element fell due, or when the wait ends. */
  public long time() {
    return time;
  }

  /** Removes the element, if one is due. The lock must have been held since it was found. */
  void remove() {
    if (home != null) {
      home.removeAt(position);
    }
  }
}
