package io.concurrentpq.blocking.internal.timer;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.concurrentpq.partition.internal.ComparingPartition;
import io.concurrentpq.partition.internal.Partition;
import java.util.List;
import java.util.concurrent.Delayed;
import org.jspecify.annotations.Nullable;

/** A timetable of {@link Delayed} elements, which order themselves and keep their own time. */
public final class DelayedTimetable<E> extends Timetable<E> implements ElementTimetable<E> {
  private final Partition<E> elements =
      new ComparingPartition<>((a, b) -> ((Delayed) a).compareTo((Delayed) b), true);
  private final List<Partition<E>> partitions = List.of(elements);

  @Override
  public Timetable<E> timetable() {
    return this;
  }

  @Override
  public boolean offer(E element, @Nullable TimedNode<E> node) {
    check(element);
    return change(
        () -> {
          if (isClosed()) {
            return false;
          }
          rouseIfFirst(element);
          elements.add(0, element, node);
          return true;
        });
  }

  @Override
  public boolean replace(TimedNode<E> node, E element) {
    check(element);
    return change(
        () -> {
          if (!mayReplace(node)) {
            return false;
          }
          // Without a comparison, as the first element may be this one, changed in place.
          rouseLeader();
          elements.replace(node, 0, element);
          return true;
        });
  }

  @Override
  protected NextDue<E> findNext() {
    long first = elements.first();
    if (first == Partition.NOWHERE) {
      return NextDue.in(FOREVER);
    }
    long delay = ((Delayed) elements.valueAt(first)).getDelay(NANOSECONDS);
    return delay <= 0 ? NextDue.at(elements, first) : NextDue.in(delay);
  }

  @Override
  @Nullable E earliest(boolean undisturbed) {
    long place = undisturbed ? elements.firstUndisturbed() : elements.first();
    return place == Partition.NOWHERE ? null : elements.valueAt(place);
  }

  @Override
  protected void remove(TimedNode<E> node) {
    elements.removeAt(elements.positionOf(node));
  }

  @Override
  public int count() {
    return elements.size();
  }

  @Override
  protected List<Partition<E>> partitions() {
    return partitions;
  }

  private void rouseIfFirst(E element) {
    if (takers.first() != null) {
      E first = earliest(false);
      if (first == null || elements.precedes(0, element, 0, first)) {
        rouseLeader();
      }
    }
  }

  private static void check(Object element) {
    if (!(requireNonNull(element, "element is null") instanceof Delayed)) {
      throw new ClassCastException(
          element.getClass().getName() + " is not Delayed: build the queue with DelayPQ.dueAt");
    }
  }
}
