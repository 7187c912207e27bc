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
   * Each key is in the one ranking that file() names, or in none:
   *
   *   ready     has items and may start one           by usage
   *   delayed   has items, and is held or spaced      by the end of that
   *   resting   has nothing, and is held or spaced    by the end of that
   *   none      waits for one of its own places to end, or has nothing more to start
   *
   * The floor is the usage at which places are now given out. A key that had no work, or was delayed,
   * is lifted to it, so that such time earns it nothing. One that was only at its own limit keeps its
   * usage, or it would fall short of its share. But it is ranked no lower than the floor, so that a
   * new key is still next. A key that goes idle above the floor leaves its usage in Debts.
   *
   * The floor rises in three ways: to the usage of each key that gets a place; with the clock while
   * there is no work at all; and to any usage that Debts has to forget. Without the last, an endless
   * stream of new keys would all enter at the same floor, and starve every older one.
   *
   * A key's usage grows while its items run, so its rank is only a lower bound. Ranks are brought up
   * to date as they reach the front.
   */

  /** A time that never comes. */
  public static final long NEVER = Long.MAX_VALUE;

  /** Bounds a call's work when thousands of ready keys have items running. */
  private static final int MOST_RERANKED = 64;

  private final int placesPerKey;
  private final long spacing;
  private final @Nullable PushOutPolicy<T> pushOut;

  private final KeyTable<T> states = new KeyTable<>();
  private final Ranking<KeyState<T>> ready = new Ranking<>();
  private final Ranking<KeyState<T>> delayed = new Ranking<>();
  private final Ranking<KeyState<T>> resting = new Ranking<>();
  private final Debts debts = new Debts();

  private long now;
  private double floor;
  private int size;
  private int places;

  /** Only a queue that is {@code bounded} keeps what {@link #victimFor} needs. */
  public FairQueue(int placesPerKey, long spacing, boolean bounded) {
    this.placesPerKey = placesPerKey;
    this.spacing = spacing;
    pushOut = bounded ? new PushOutPolicy<>() : null;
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

  public @Nullable KeyState<T> find(Object key, int hash) {
    return states.find(key, hash);
  }

  /** Makes the state of a key that has none. Pass it to {@link #add} or {@link #hold} next. */
  public KeyState<T> open(Object key, int hash) {
    KeyState<T> state = new KeyState<>(key, hash);
    states.add(state);
    state.usage = debts.take(hash);
    return state;
  }

  /** Returns whether {@link #add} may take the key out of a ranking, which must not overflow. */
  public boolean addMayRerank(@Nullable KeyState<T> state) {
    return state != null
        && (pushOut != null || state.ranking == resting || state.ranking == delayed);
  }

  public void add(KeyState<T> state, int share, T item) {
    try {
      if (pushOut != null) {
        pushOut.prepare(state, item);
      }
      state.items.add(item);
      if (state.queued() == 1 && !waitsForItself(state)) {
        lift(state);
      }
      item.state = state;
      state.share = share;
      size++;
      if (pushOut != null) {
        pushOut.added(state, item);
      }
    } finally {
      // Even after a failure, or a state that was opened for this item would never be closed.
      file(state);
    }
  }

  public void hold(KeyState<T> state, long nanos) {
    state.notBefore = Math.max(state.notBefore, after(nanos));
    file(state);
  }

  /** Returns whether the key's own limit, hold and spacing would let an item start now. */
  public boolean mayStart(@Nullable KeyState<T> state) {
    return state == null || (!waitsForItself(state) && state.notBefore <= now);
  }

  /** Returns when the key's hold or spacing ends, if an item would wait only for that, or never. */
  public long wakeOf(@Nullable KeyState<T> state) {
    return state == null || waitsForItself(state) || state.notBefore <= now
        ? NEVER
        : state.notBefore;
  }

  /** Returns the item that a full queue should give up for a key with so many queued, if any. */
  public @Nullable T victimFor(int queued) {
    return requireNonNull(pushOut).victimFor(queued);
  }

  /** Removes the item whose turn it is, and gives it a place. Returns null if none may start. */
  public @Nullable T take() {
    KeyState<T> state = leastUsed();
    if (state == null) {
      return null;
    }
    T item = requireNonNull(state.items.peek());
    dequeue(state, item);
    Ranking.remove(state);
    // Just below, so that a key that is ranked at the floor wins against this one's equals.
    floor = Math.max(floor, Math.nextDown(state.usage));
    state.chargeForStart();
    state.places++;
    places++;
    if (spacing > 0) {
      state.beginning = item;
    }
    file(state);
    return item;
  }

  /** Notes that an item that was taken begins now, which starts its key's spacing. */
  public void begin(T item) {
    if (spacing > 0) {
      KeyState<T> state = requireNonNull(item.state);
      state.beginning = null;
      hold(state, spacing);
    }
  }

  /**
   * Returns the first item of the same key as one that was taken, whose links lead through the
   * others in order. Returns null if there is none, or their order is not at hand.
   */
  public @Nullable T nextOfKey(T taken) {
    ItemQueue<T> items = requireNonNull(taken.state).items;
    return items.isAllInChain() ? items.first() : null;
  }

  /** Gives an item's place to one that is queued under its key, which must be at its limit. */
  public void passPlace(T from, T to) {
    dequeue(requireNonNull(from.state), to);
    from.state = null;
  }

  /** Frees the place of an item that was taken. */
  public void release(T item) {
    KeyState<T> state = requireNonNull(item.state);
    item.state = null;
    state.chargeUntil(now);
    state.places--;
    places--;
    if (state.beginning == item) {
      state.beginning = null;
    }
    file(state);
  }

  /** Removes an item that is queued. */
  public void remove(T item) {
    KeyState<T> state = requireNonNull(item.state);
    item.state = null;
    dequeue(state, item);
    file(state);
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
    KeyState<T> state = delayed.first();
    return state == null ? null : state.items.peek();
  }

  public List<KeyState<T>> states() {
    return states.toList();
  }

  public @Nullable T peek(KeyState<T> state) {
    return state.items.peek();
  }

  private @Nullable KeyState<T> leastUsed() {
    KeyState<T> best = null;
    for (int reranked = 0; reranked < MOST_RERANKED; reranked++) {
      KeyState<T> state = ready.first();
      if (state == null) {
        return null;
      }
      state.chargeUntil(now);
      if (state.key() >= rank(state.usage)) {
        return state;
      }
      Ranking.remove(state);
      ready.add(rank(state.usage), state);
      if (best == null || state.usage < best.usage) {
        best = state;
      }
    }
    return best;
  }

  private void dequeue(KeyState<T> state, T item) {
    state.items.remove(item);
    size--;
    if (pushOut != null) {
      pushOut.removed(state, item);
    }
  }

  /** Puts a key where its state says that it belongs. */
  private void file(KeyState<T> state) {
    boolean empty = state.queued() == 0;
    if (empty ? state.places > 0 : waitsForItself(state)) {
      Ranking.remove(state);
    } else if (state.notBefore > now) {
      Ranking<KeyState<T>> ranking = empty ? resting : delayed;
      if (state.ranking != ranking || state.key() != state.notBefore) {
        Ranking.remove(state);
        ranking.add(state.notBefore, state);
      }
    } else if (empty) {
      close(state);
    } else if (state.ranking != ready) {
      if (state.ranking == delayed) {
        lift(state);
      }
      Ranking.remove(state);
      ready.add(rank(Math.max(state.usage, floor)), state);
    }
  }

  private void lift(KeyState<T> state) {
    state.chargeUntil(now);
    state.usage = Math.max(state.usage, floor);
  }

  /** Usage is never negative, so its bits have its order. */
  private static long rank(double usage) {
    return Double.doubleToRawLongBits(usage);
  }

  private boolean waitsForItself(KeyState<T> state) {
    return state.places >= placesPerKey || state.beginning != null;
  }

  private void close(KeyState<T> state) {
    Ranking.remove(state);
    states.remove(state);
    if (state.usage > floor) {
      floor = Math.max(floor, debts.put(state.hash, state.usage));
    }
  }

  private void wake(Ranking<KeyState<T>> ranking) {
    while (firstWake(ranking) <= now) {
      file(requireNonNull(ranking.first()));
    }
  }

  private long firstWake(Ranking<KeyState<T>> ranking) {
    KeyState<T> state = ranking.first();
    return state == null ? NEVER : state.notBefore;
  }
}
