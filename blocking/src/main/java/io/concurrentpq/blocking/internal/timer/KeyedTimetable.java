package io.concurrentpq.blocking.internal.timer;

import static java.util.Objects.requireNonNull;

import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** A timetable that reads each element's time and priority once, as it arrives. */
public final class KeyedTimetable<E> extends RankedTimetable<E> implements Elements<E> {
  private final ToLongFunction<? super E> timeOf;
  private final ToLongFunction<? super E> priorityOf;

  public KeyedTimetable(
      Clock clock, ToLongFunction<? super E> timeOf, ToLongFunction<? super E> priorityOf) {
    super(clock);
    this.timeOf = timeOf;
    this.priorityOf = priorityOf;
  }

  @Override
  public Timetable<E> timetable() {
    return this;
  }

  @Override
  public boolean offer(E element, @Nullable Alarm<E> alarm) {
    long time = timeOf.applyAsLong(requireNonNull(element, "element is null"));
    long priority = priorityOf.applyAsLong(element);
    return change(
        () -> {
          if (isClosed()) {
            return false;
          } else if (alarm == null && priority == 0) {
            addPlain(element, time);
          } else {
            set(alarm == null ? new Alarm<>() : alarm, element, time, priority);
          }
          return true;
        });
  }

  @Override
  public boolean replace(Alarm<E> alarm, E element) {
    long time = timeOf.applyAsLong(requireNonNull(element, "element is null"));
    long priority = priorityOf.applyAsLong(element);
    return change(() -> mayReplace(alarm) && set(alarm, element, time, priority));
  }
}
