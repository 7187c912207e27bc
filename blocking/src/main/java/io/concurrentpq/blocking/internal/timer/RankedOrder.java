package io.concurrentpq.blocking.internal.timer;

import static io.concurrentpq.partition.internal.Partition.NOWHERE;
import static java.util.Objects.requireNonNull;

import io.concurrentpq.blocking.internal.monitor.Contents;
import io.concurrentpq.blocking.internal.monitor.Monitor;
import io.concurrentpq.internal.Sized;
import io.concurrentpq.partition.internal.ComparingPartition;
import io.concurrentpq.partition.internal.KeyedPartition;
import io.concurrentpq.partition.internal.Node;
import io.concurrentpq.partition.internal.Partition;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Orders elements by a {@link Clock}'s times, and those that are due by their priorities.
 *
 * @param <E> the type of the elements
 */
public final class RankedOrder<E> implements ElementOrder<E>, Sized {
  /*
   * Elements of priority 0, which are usually all of them, are ordered by time in `plain` and are
   * taken from there. The others are ordered by time in `early`, and are promoted to `due` when
   * their time has come. That partition compares priority, then time, then arrival. A key with FIFO
   * ties would not give that order, because an element may already be overdue when it arrives.
   */

  /**
   * The most promotions per hold of the lock, so that a million elements that fall due together do
   * not block other callers.
   */
  private static final int PROMOTIONS = 1024;

  /** An arrival promotes more than it adds, so that producers cannot keep a taker promoting. */
  private static final int PROMOTIONS_PER_ARRIVAL = 2;

  private final Clock clock;
  private final Leader leader;
  private final Partition<E> plain = new KeyedPartition<>();
  private final Partition<E> early = new KeyedPartition<>();
  private final Partition<E> due = ComparingPartition.ofNodes(RankedOrder::compareDue);
  private final List<Partition<E>> partitions = List.of(due, plain, early);

  /**
   * The clock's latest reading. An element that was due by then needs no new reading, which would
   * cost more than removing it.
   */
  private long now = Long.MIN_VALUE;

  public RankedOrder(Clock clock, Leader leader) {
    this.clock = clock;
    this.leader = leader;
  }

  @Override
  public void put(@Nullable TimedNode<E> given, E element, long time, long priority) {
    leader.wakeBy(time);
    if (given == null && priority == 0) {
      plain.add(time, element, null);
      return;
    } else if (priority != 0 && early.size() > 0) {
      now = clock.now();
      promote(PROMOTIONS_PER_ARRIVAL);
    }
    TimedNode<E> node = given == null ? new TimedNode<>() : given;
    Partition<E> to = priority == 0 ? plain : early;
    if (!node.isQueued()) {
      to.add(time, element, node);
    } else if (homeOf(node) == to) {
      to.replace(node, time, element);
    } else {
      homeOf(node).moveTo(to, node, time, element);
    }
    node.priority = priority;
    node.promoted = false;
  }

  @Override
  public void remove(TimedNode<E> node) {
    Partition<E> home = homeOf(node);
    home.removeAt(home.positionOf(node));
  }

  @Override
  public Contents<E> newContents(Monitor monitor) {
    return new Contents<>(monitor, partitions, this::homeOf);
  }

  @Override
  public int size() {
    return plain.size() + early.size() + due.size();
  }

  @Override
  public boolean isEmpty() {
    return size() == 0;
  }

  @Override
  public NextDue<E> findNext() {
    long first = plain.first();
    long time = first == NOWHERE ? Clock.NEVER : plain.keyAt(first);
    if (time > now || early.size() > 0) {
      now = clock.now();
    }
    long unpromoted = promote(PROMOTIONS);
    if (unpromoted <= now) {
      return NextDue.undecided();
    } else if (due.size() > 0) {
      long position = due.first();
      TimedNode<E> urgent = (TimedNode<E>) requireNonNull(due.nodeAt(position));
      if (time > now || urgent.priority < 0) {
        return NextDue.at(due, position, urgent.key());
      }
    }
    long next = Math.min(time, unpromoted);
    return time <= now
        ? NextDue.at(plain, first, time)
        : NextDue.waitUntil(next, Clock.between(now, next));
  }

  @Override
  public NextDue<E> findEarliest(boolean undisturbed) {
    E earliest = null;
    long least = Clock.NEVER;
    for (Partition<E> partition : partitions) {
      long position = undisturbed ? partition.firstUndisturbed() : partition.first();
      if (position != NOWHERE) {
        long time = partition == due ? Long.MIN_VALUE : partition.keyAt(position);
        boolean winsTie =
            time == least
                && partition.nodeAt(position) instanceof TimedNode<?> tie
                && tie.priority < 0;
        if (earliest == null || time < least || winsTie) {
          earliest = partition.valueAt(position);
          least = time;
        }
      }
    }
    return NextDue.of(earliest);
  }

  /** Returns a time that has already passed, without the cost of reading the clock. */
  public long cachedNow() {
    return now;
  }

  /** Returns the earliest time, given that nothing has been promoted. */
  public long earliestTime() {
    long first = plain.size() == 0 ? Clock.NEVER : plain.keyAt(plain.first());
    return early.size() == 0 ? first : Math.min(first, early.keyAt(early.first()));
  }

  private Partition<E> homeOf(Node<E> node) {
    return node instanceof TimedNode<E> timed && timed.priority != 0
        ? (timed.promoted ? due : early)
        : plain;
  }

  /** Promotes what is due, up to the limit, and returns the earliest time that is left. */
  private long promote(int limit) {
    for (int promoted = 0; early.size() > 0; promoted++) {
      long position = early.first();
      long time = early.keyAt(position);
      if (time > now || promoted == limit) {
        return time;
      }
      TimedNode<E> node = (TimedNode<E>) requireNonNull(early.nodeAt(position));
      early.moveTo(due, node, time, early.valueAt(position));
      node.promoted = true;
    }
    return Clock.NEVER;
  }

  private static int compareDue(Node<?> a, Node<?> b) {
    int order = Long.compare(((TimedNode<?>) a).priority, ((TimedNode<?>) b).priority);
    return order != 0 ? order : Long.compare(a.key(), b.key());
  }
}
