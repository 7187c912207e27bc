package io.concurrentpq.fair.internal;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Decides which item gets the next place. Times are nanoseconds from an origin, and never negative.
 *
 * <p>Only {@link #open} and {@link #add} can fail, and then no item has moved.
 *
 * @param <T> the type of the items
 */
public final class FairQueue<T extends Item<T>> {
  /*
   * Each lane is in the one ranking that file() names, or in none:
   *
   *   ready     has items and may start one           by usage
   *   delayed   has items, and is held or spaced      by the end of that
   *   resting   has nothing, and is held or spaced    by the end of that
   *   none      waits for one of its own places to end, or has nothing more to start
   *
   * The floor is the usage at which places are now given out. A lane that had no work, or was delayed,
   * is lifted to it, so that such time earns it nothing. One that was only at its own limit keeps its
   * usage, or it would fall short of its share. But it is ranked no lower than the floor, so that a
   * new key is still next. A lane that goes idle above the floor leaves its usage in Debts.
   *
   * The floor rises in three ways: to the usage of each lane that gets a place; with the clock while
   * there is no work at all; and to any usage that Debts has to forget. Without the last, an endless
   * stream of new keys would all enter at the same floor, and starve every older one.
   *
   * A lane's usage grows while its items run, so its rank is only a lower bound. Ranks are brought up
   * to date as they reach the front.
   */

  /** A time that never comes. */
  public static final long NEVER = Long.MAX_VALUE;

  /** Bounds a call's work when thousands of ready lanes have items running. */
  private static final int MOST_RERANKED = 64;

  private final int placesPerKey;
  private final long spacing;
  private final @Nullable Floods<T> floods;

  private final LaneTable<T> lanes = new LaneTable<>();
  private final Ranking<Lane<T>> ready = new Ranking<>();
  private final Ranking<Lane<T>> delayed = new Ranking<>();
  private final Ranking<Lane<T>> resting = new Ranking<>();
  private final Debts debts = new Debts();

  private long now;
  private double floor;
  private int size;
  private int places;

  /** Only a queue that is {@code bounded} keeps what {@link #victimFor} needs. */
  public FairQueue(int placesPerKey, long spacing, boolean bounded) {
    this.placesPerKey = placesPerKey;
    this.spacing = spacing;
    floods = bounded ? new Floods<>() : null;
  }

  public int size() {
    return size;
  }

  /** Returns how many items have been taken and not yet released. */
  public int places() {
    return places;
  }

  public long now() {
    return now;
  }

  /** Returns the time so long from now, or {@link #NEVER}. */
  public long after(long nanos) {
    return now + Math.min(nanos, NEVER - now);
  }

  /** Moves the time on. An earlier one is ignored, as threads read the clock before they lock. */
  public void advanceTo(long time) {
    if (time > now) {
      if (size == 0 && places == 0) {
        floor += (double) (time - now);
      }
      now = Math.min(time, NEVER - 1);
    }
  }

  public @Nullable Lane<T> find(Object key, int hash) {
    return lanes.find(key, hash);
  }

  /** Makes a lane for a key that has none. Pass it to {@link #add} or {@link #hold} next. */
  public Lane<T> open(Object key, int hash) {
    Lane<T> lane = new Lane<>(key, hash);
    lanes.add(lane);
    lane.usage = debts.take(hash);
    return lane;
  }

  public void add(Lane<T> lane, int share, T item) {
    try {
      if (floods != null) {
        floods.prepare(lane, item);
      }
      lane.items.add(item);
      if (lane.queued() == 1 && !waitsForItself(lane)) {
        lift(lane);
      }
      item.lane = lane;
      lane.share = share;
      size++;
      if (floods != null) {
        floods.added(lane, item);
      }
    } finally {
      // Even after a failure, or a lane that was opened for this item would never be closed.
      file(lane);
    }
  }

  public void hold(Lane<T> lane, long nanos) {
    lane.notBefore = Math.max(lane.notBefore, after(nanos));
    file(lane);
  }

  /** Returns whether the key's own limit, hold and spacing would let an item start now. */
  public boolean mayStart(@Nullable Lane<T> lane) {
    return lane == null || (!waitsForItself(lane) && lane.notBefore <= now);
  }

  /** Returns the item that a full queue should give up for a key with so many queued, if any. */
  public @Nullable T victimFor(int queued) {
    return requireNonNull(floods).victimFor(queued);
  }

  /** Removes the item whose turn it is, and gives it a place. Returns null if none may start. */
  public @Nullable T take() {
    Lane<T> lane = leastUsed();
    if (lane == null) {
      return null;
    }
    T item = requireNonNull(lane.items.peek());
    dequeue(lane, item);
    Ranking.remove(lane);
    // Just below, so that a lane that is ranked at the floor wins against this one's equals.
    floor = Math.max(floor, Math.nextDown(lane.usage));
    lane.chargeForStart();
    lane.places++;
    places++;
    if (spacing > 0) {
      lane.beginning = item;
    }
    file(lane);
    return item;
  }

  /** Notes that an item that was taken begins now, which starts its key's spacing. */
  public void begin(T item) {
    if (spacing > 0) {
      Lane<T> lane = requireNonNull(item.lane);
      lane.beginning = null;
      hold(lane, spacing);
    }
  }

  /**
   * Returns the first item in the lane of one that was taken, whose links lead through the others
   * in order. Returns null if there is none, or their order is not at hand.
   */
  public @Nullable T nextInLane(T taken) {
    ItemQueue<T> items = requireNonNull(taken.lane).items;
    return items.isAllInChain() ? items.first() : null;
  }

  /** Gives an item's place to one that is queued in its lane, which must be at its limit. */
  public void passPlace(T from, T to) {
    dequeue(requireNonNull(from.lane), to);
    from.lane = null;
  }

  /** Frees the place of an item that was taken. */
  public void release(T item) {
    Lane<T> lane = requireNonNull(item.lane);
    item.lane = null;
    lane.chargeUntil(now);
    lane.places--;
    places--;
    if (lane.beginning == item) {
      lane.beginning = null;
    }
    file(lane);
  }

  /** Removes an item that is queued. */
  public void remove(T item) {
    Lane<T> lane = requireNonNull(item.lane);
    item.lane = null;
    dequeue(lane, item);
    file(lane);
  }

  /** Returns when the next hold or spacing ends, or {@link #NEVER}. */
  public long nextWake() {
    return Math.min(firstWake(delayed), firstWake(resting));
  }

  /** Ends the holds and spacings whose time has come. */
  public void wake() {
    wake(delayed);
    wake(resting);
  }

  /** Returns an item that only the passing of time can start, if there is one. */
  public @Nullable T anyDelayed() {
    Lane<T> lane = delayed.first();
    return lane == null ? null : lane.items.peek();
  }

  public List<Lane<T>> lanes() {
    return lanes.toList();
  }

  public @Nullable T peek(Lane<T> lane) {
    return lane.items.peek();
  }

  private @Nullable Lane<T> leastUsed() {
    Lane<T> best = null;
    for (int reranked = 0; reranked < MOST_RERANKED; reranked++) {
      Lane<T> lane = ready.first();
      if (lane == null) {
        return null;
      }
      lane.chargeUntil(now);
      if (lane.key() >= rank(lane.usage)) {
        return lane;
      }
      Ranking.remove(lane);
      ready.add(rank(lane.usage), lane);
      if (best == null || lane.usage < best.usage) {
        best = lane;
      }
    }
    return best;
  }

  private void dequeue(Lane<T> lane, T item) {
    lane.items.remove(item);
    size--;
    if (floods != null) {
      floods.removed(lane, item);
    }
  }

  /** Puts a lane where its state says that it belongs. */
  private void file(Lane<T> lane) {
    boolean empty = lane.queued() == 0;
    if (empty ? lane.places > 0 : waitsForItself(lane)) {
      Ranking.remove(lane);
    } else if (lane.notBefore > now) {
      Ranking<Lane<T>> ranking = empty ? resting : delayed;
      if (lane.ranking != ranking || lane.key() != lane.notBefore) {
        Ranking.remove(lane);
        ranking.add(lane.notBefore, lane);
      }
    } else if (empty) {
      close(lane);
    } else if (lane.ranking != ready) {
      if (lane.ranking == delayed) {
        lift(lane);
      }
      Ranking.remove(lane);
      ready.add(rank(Math.max(lane.usage, floor)), lane);
    }
  }

  private void lift(Lane<T> lane) {
    lane.chargeUntil(now);
    lane.usage = Math.max(lane.usage, floor);
  }

  /** Usage is never negative, so its bits have its order. */
  private static long rank(double usage) {
    return Double.doubleToRawLongBits(usage);
  }

  private boolean waitsForItself(Lane<T> lane) {
    return lane.places >= placesPerKey || lane.beginning != null;
  }

  private void close(Lane<T> lane) {
    Ranking.remove(lane);
    lanes.remove(lane);
    if (lane.usage > floor) {
      floor = Math.max(floor, debts.put(lane.hash, lane.usage));
    }
  }

  private void wake(Ranking<Lane<T>> ranking) {
    while (firstWake(ranking) <= now) {
      file(requireNonNull(ranking.first()));
    }
  }

  private long firstWake(Ranking<Lane<T>> ranking) {
    Lane<T> lane = ranking.first();
    return lane == null ? NEVER : lane.notBefore;
  }
}
