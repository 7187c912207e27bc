package io.concurrentpq.blocking.internal.timer;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.concurrentpq.blocking.internal.monitor.Contents;
import io.concurrentpq.blocking.internal.monitor.Monitor;
import io.concurrentpq.partition.internal.ComparingPartition;
import io.concurrentpq.partition.internal.Partition;
import java.util.List;
import java.util.concurrent.Delayed;
import org.jspecify.annotations.Nullable;

/** Orders {@link Delayed} elements, which compare themselves and keep their own time. */
final class DelayedOrder<E> implements ElementOrder<E> {
  private final Partition<E> elements =
      new ComparingPartition<>((a, b) -> ((Delayed) a).compareTo((Delayed) b), true);
  private final Leader leader;

  DelayedOrder(Leader leader) {
    this.leader = leader;
  }

  /** Ignores the time and the priority. */
  @Override
  public void put(@Nullable TimedNode<E> node, E element, long time, long priority) {
    if (node != null && node.isQueued()) {
      // There is no comparison, because the first element may be this one, changed by its owner.
      leader.dismiss();
      elements.replace(node, 0, element);
      return;
    }
    if (leader.exists()
        && (isEmpty() || elements.precedes(0, element, 0, elements.valueAt(elements.first())))) {
      leader.dismiss();
    }
    elements.add(0, element, node);
  }

  @Override
  public void remove(TimedNode<E> node) {
    elements.removeAt(elements.positionOf(node));
  }

  @Override
  public Contents<E> newContents(Monitor monitor) {
    return new Contents<>(monitor, List.of(elements), null);
  }

  @Override
  public boolean isEmpty() {
    return elements.size() == 0;
  }

  @Override
  public NextDue<E> findNext() {
    long first = elements.first();
    long delay =
        first == Partition.NOWHERE
            ? Monitor.FOREVER
            : ((Delayed) elements.valueAt(first)).getDelay(NANOSECONDS);
    return delay <= 0 ? NextDue.at(elements, first, 0) : NextDue.waitUntil(Clock.NEVER, delay);
  }

  @Override
  public NextDue<E> findEarliest(boolean undisturbed) {
    long first = undisturbed ? elements.firstUndisturbed() : elements.first();
    return NextDue.of(first == Partition.NOWHERE ? null : elements.valueAt(first));
  }
}
