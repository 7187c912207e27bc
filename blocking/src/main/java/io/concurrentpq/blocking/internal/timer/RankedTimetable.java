package io.concurrentpq.blocking.internal.timer;

import static io.concurrentpq.partition.internal.Partition.NOWHERE;
import static java.util.Objects.requireNonNull;

import io.concurrentpq.partition.internal.ComparingPartition;
import io.concurrentpq.partition.internal.KeyedPartition;
import io.concurrentpq.partition.internal.Node;
import io.concurrentpq.partition.internal.Partition;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A timetable in the order of times and priorities. Times are a {@link Clock}'s. */
public abstract class RankedTimetable<E> extends Timetable<E> {
  /*
   * Elements of priority 0, usually all, lie by time in `plain` and leave from there. The others lie by
   * time in `early`, and are promoted to `due` when their time has come. That orders by priority, time
   * and arrival; keys could not, since an element may arrive already overdue.
   */

  /** One hold of the lock promotes no more, so a million that fall due at once stop nobody. */
  private static final int PROMOTIONS = 1024;

  /** An arrival promotes more than it adds, so that producers cannot keep a taker promoting. */
  private static final int PROMOTIONS_PER_ARRIVAL = 2;

  public final Clock clock;

  private final Partition<E> plain = new KeyedPartition<>();
  private final Partition<E> early = new KeyedPartition<>();
  private final Partition<E> due = ComparingPartition.ofNodes(RankedTimetable::compareDue);
  private final List<Partition<E>> partitions = List.of(due, plain, early);

  /** The latest reading. What was due then needs no new one, which costs more than a removal. */
  private long now = Long.MIN_VALUE;

  private long leaderWakesAt;

  protected RankedTimetable(Clock clock) {
    this.clock = clock;
  }

  /** Under the lock, queues an element of priority 0 that need not be found again. */
  final void addPlain(E element, long time) {
    rouseBefore(time);
    plain.add(time, element, null);
  }

  /** Under the lock, queues a node or moves it, as the latest arrival. Returns true. */
  protected final boolean set(TimedNode<E> node, E element, long time, long priority) {
    if (priority != 0 && early.size() > 0) {
      now = clock.now();
      promote(PROMOTIONS_PER_ARRIVAL);
    }
    rouseBefore(time);
    Partition<E> to = priority == 0 ? plain : early;
    if (!node.isQueued()) {
      to.add(time, element, node);
    } else if (home(node) == to) {
      to.replace(node, time, element);
    } else {
      home(node).moveTo(to, node, time, element);
    }
    node.priority = priority;
    node.promoted = false;
    return true;
  }

  @Override
  protected NextDue<E> findNext() {
    long first = plain.first();
    long time = first == NOWHERE ? Clock.NEVER : plain.keyAt(first);
    if (time > now || early.size() > 0) {
      now = clock.now();
    }
    long unpromoted = early.size() == 0 ? Clock.NEVER : promote(PROMOTIONS);
    if (unpromoted <= now) {
      return NextDue.undecided();
    } else if (due.size() > 0) {
      long urgent = due.first();
      if (time > now || ((TimedNode<E>) requireNonNull(due.nodeAt(urgent))).priority < 0) {
        return NextDue.at(due, urgent);
      }
    }
    return time <= now
        ? NextDue.at(plain, first)
        : NextDue.in(Clock.between(now, Math.min(time, unpromoted)));
  }

  @Override
  @Nullable E earliest(boolean undisturbed) {
    E earliest = null;
    long least = Clock.NEVER;
    for (Partition<E> partition : partitions) {
      long place = undisturbed ? partition.firstUndisturbed() : partition.first();
      if (place != NOWHERE) {
        long time = partition == due ? Long.MIN_VALUE : partition.keyAt(place);
        boolean urgent =
            time == least
                && partition.nodeAt(place) instanceof TimedNode<?> tie
                && tie.priority < 0;
        if (earliest == null || time < least || urgent) {
          earliest = partition.valueAt(place);
          least = time;
        }
      }
    }
    return earliest;
  }

  @Override
  protected final void remove(TimedNode<E> node) {
    Partition<E> home = home(node);
    home.removeAt(home.positionOf(node));
  }

  @Override
  void leaderSleeps(long nanos) {
    leaderWakesAt = Clock.after(now, nanos);
  }

  @Override
  public int count() {
    return plain.size() + early.size() + due.size();
  }

  @Override
  protected List<Partition<E>> partitions() {
    return partitions;
  }

  @Override
  protected Partition<E> partitionOf(Node<E> node) {
    return node instanceof TimedNode<E> timed ? home(timed) : plain;
  }

  /** Returns the clock's latest reading, which is fresh if {@link #findNext} found nothing due. */
  protected final long latestNow() {
    return now;
  }

  /** Returns the earliest time, given that nothing has been promoted. */
  protected final long earliestTime() {
    long first = plain.size() == 0 ? Clock.NEVER : plain.keyAt(plain.first());
    return early.size() == 0 ? first : Math.min(first, early.keyAt(early.first()));
  }

  /** Called before anything that the leader would have to wake for at this time. */
  protected final void rouseBefore(long time) {
    if (time < leaderWakesAt) {
      rouseLeader();
    }
  }

  private Partition<E> home(TimedNode<E> node) {
    return node.priority == 0 ? plain : node.promoted ? due : early;
  }

  /** Promotes what is due, up to the limit, and returns the earliest time that is left. */
  private long promote(int limit) {
    for (int promoted = 0; early.size() > 0; promoted++) {
      long place = early.first();
      long time = early.keyAt(place);
      if (time > now || promoted == limit) {
        return time;
      }
      TimedNode<E> node = (TimedNode<E>) requireNonNull(early.nodeAt(place));
      early.moveTo(due, node, time, early.valueAt(place));
      node.promoted = true;
    }
    return Clock.NEVER;
  }

  private static int compareDue(Node<?> a, Node<?> b) {
    int order = Long.compare(((TimedNode<?>) a).priority, ((TimedNode<?>) b).priority);
    return order != 0 ? order : Long.compare(a.key(), b.key());
  }
}
