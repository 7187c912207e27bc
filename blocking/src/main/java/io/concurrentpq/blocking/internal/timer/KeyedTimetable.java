package io.concurrentpq.blocking.internal.timer;

import static java.util.Objects.requireNonNull;

import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** A timetable that reads each element's time and priority once, as it arrives. */
public final class KeyedTimetable<E> extends RankedTimetable<E> implements ElementTimetable<E> {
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
  public boolean offer(E element, @Nullable TimedNode<E> node) {
    long time = timeOf.applyAsLong(requireNonNull(element, "element is null"));
    long priority = priorityOf.applyAsLong(element);
    return change(
        () -> {
          if (isClosed()) {
            return false;
          } else if (node == null && priority == 0) {
            addPlain(element, time);
          } else {
            set(node == null ? new TimedNode<>() : node, element, time, priority);
          }
          return true;
        });
  }

  @Override
  public boolean replace(TimedNode<E> node, E element) {
    long time = timeOf.applyAsLong(requireNonNull(element, "element is null"));
    long priority = priorityOf.applyAsLong(element);
    return change(() -> mayReplace(node) && set(node, element, time, priority));
  }
}
