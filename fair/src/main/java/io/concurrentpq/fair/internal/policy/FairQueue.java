package io.concurrentpq.fair.internal.policy;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Decides which item gets the next slot. Times are nanoseconds since the executor was built.
 *
 * <p>A key's most urgent item competes for a slot unless the key is at its limit, paused, held or
 * spaced. {@link Levels} chooses between the keys that compete, and the {@link TokenBucket} may
 * then make the chosen item wait. Every change to a key ends with {@link #update}.
 *
 * <p>Only the methods that take a key can fail, and then nothing has changed. Not thread-safe.
 *
 * @param <T> the type of the items
 */
public final class FairQueue<T extends Item<T>> {
  /** A time that never comes. */
  public static final long NEVER = Long.MAX_VALUE;

  /** Initializes the enum now, as that allocates, and a later step must not fail halfway. */
  @SuppressWarnings("UnusedVariable")
  private static final Cause PRELOADED = Cause.PROGRESS;

  private final Limits limits;
  private final KeyTable<T> keys = new KeyTable<>();
  private final Levels<T> levels;
  private final @Nullable Evictions<T> evictions;
  private final @Nullable TokenBucket bucket;

  /** The keys that have an item which waits only for a hold or a spacing to end, by that time. */
  private final Ranking<Restriction<T>> delayed = new Ranking<>();

  /** The keys that are kept only for their restriction, by the time at which that ends. */
  private final Ranking<Restriction<T>> idle = new Ranking<>();

  private int concurrency;
  private int slots;
  private int size;
  private long now;

  public FairQueue(Limits limits) {
    this.limits = limits;
    concurrency = limits.concurrency();
    levels = new Levels<>(limits);
    evictions = limits.queueCapacity() == Limits.UNLIMITED ? null : new Evictions<>(limits);
    bucket = limits.rate() == null ? null : new TokenBucket(limits.rate());
  }

  /** Adds a duration to a time, and returns {@link #NEVER} if that overflows. */
  public static long plus(long time, long nanos) {
    return time + Math.min(nanos, NEVER - time);
  }

  public int size() {
    return size;
  }

  public long now() {
    return now;
  }

  /** Moves the time on. An earlier one is ignored, as threads read the clock before they lock. */
  public void advanceTo(long time) {
    now = Math.max(now, Math.min(time, NEVER - 1));
  }

  // Items

  public @Nullable KeyState<T> find(Object key, int hash) {
    return keys.find(key, hash);
  }

  /** Queues an item. {@code known} is what {@link #find} has returned for the key. */
  public void add(Object key, int hash, @Nullable KeyState<T> known, int share, T item) {
    KeyState<T> state = known == null ? open(key, hash, limits.spacing() > 0) : known;
    Account<T> account = null;
    try {
      account = levels.accountFor(state, item.priority(), share, now);
      if (evictions != null) {
        evictions.prepare(account, item);
      }
      state.insert(item);
      item.account = account;
      account.level.setShare(account, share, now);
      account.queued++;
      state.queued++;
      size++;
      if (evictions != null) {
        evictions.added(account, item);
      }
    } finally {
      // After a failure, this closes what was opened for the item.
      update(state, account, Cause.NEW_ITEM);
    }
  }

  /** Removes an item that is queued. */
  public void remove(T item) {
    KeyState<T> state = requireNonNull(item.account).owner;
    boolean hadTurn = item.awaitsTokens && state.peek() == item;
    Account<T> account = dequeue(item);
    item.account = null;
    if (hadTurn) {
      // The turn was this item's. The key's next one lines up behind those that have waited for it.
      levels.compete(state, null, Cause.PROGRESS, now);
    }
    update(state, account, hadTurn ? Cause.NEW_ITEM : Cause.PROGRESS);
  }

  /** Returns the item that should get a slot now, or null if none can. */
  public @Nullable T next() {
    T item = choose();
    return item != null && startTime(item) <= now ? item : null;
  }

  /** Gives a slot to the item that {@link #next} has just returned, which leaves the queue. */
  public void acquireSlot(T item) {
    Account<T> account = dequeue(item);
    KeyState<T> state = account.owner;
    account.level.acquireSlot(account, item.cost());
    if (bucket != null) {
      bucket.take(item.cost(), now);
    }
    state.slots++;
    slots++;
    if (limits.spacing() > 0) {
      requireNonNull(state.restriction).notBegun = item;
    }
    update(state, null, Cause.PROGRESS);
  }

  /** Notes that an item which has a slot begins now. Its key's spacing is counted from here. */
  public void begin(T item) {
    if (limits.spacing() > 0) {
      KeyState<T> state = requireNonNull(item.account).owner;
      Restriction<T> restriction = requireNonNull(state.restriction);
      restriction.notBegun = null;
      restriction.spacedUntil = plus(now, limits.spacing());
      update(state, null, Cause.RESTRICTION);
    }
  }

  public void releaseSlot(T item) {
    Account<T> account = requireNonNull(item.account);
    KeyState<T> state = account.owner;
    item.account = null;
    account.level.releaseSlot(account, now);
    state.slots--;
    slots--;
    if (state.restriction != null && state.restriction.notBegun == item) {
      state.restriction.notBegun = null;
    }
    update(state, account, Cause.PROGRESS);
  }

  /**
   * Returns the first queued item to which this one could {@linkplain #passSlot pass its slot}. Its
   * links lead through the key's other items in order. Returns null if each needs a decision.
   */
  public @Nullable T successorOf(T item) {
    KeyState<T> state = requireNonNull(item.account).owner;
    boolean possible =
        limits.concurrencyPerKey() == 1
            && concurrency > 1
            && state.restriction == null
            && bucket == null
            && !limits.priorityAcrossKeys()
            && !limits.chargeByCost();
    return possible && state.isAllInList() ? state.first() : null;
  }

  /** Gives an item's slot to the first queued item of its key, and returns that one. */
  public T passSlot(T from) {
    T to = requireNonNull(requireNonNull(from.account).owner.first());
    dequeue(to);
    from.account = null;
    return to;
  }

  // A full queue

  /** Returns whether the key of this queued item has more queued than it may. */
  public boolean exceedsKeyCapacity(T item) {
    return requireNonNull(item.account).owner.queued > limits.queueCapacityPerKey();
  }

  /** Returns the item that a queue over its capacity should give up for this one, or null. */
  public @Nullable T victimFor(T newcomer) {
    return requireNonNull(evictions).victimFor(newcomer);
  }

  // Limits that change

  public void setConcurrency(int tasks) {
    concurrency = tasks;
  }

  public void setConcurrency(Object key, int hash, int tasks) {
    restrict(key, hash, restriction -> restriction.concurrency = tasks);
  }

  public void resetConcurrency(Object key, int hash) {
    setConcurrency(key, hash, Restriction.DEFAULT_CONCURRENCY);
  }

  public void hold(Object key, int hash, long nanos) {
    long end = plus(now, nanos);
    restrict(
        key, hash, restriction -> restriction.heldUntil = Math.max(restriction.heldUntil, end));
  }

  public void pause(Object key, int hash) {
    restrict(key, hash, restriction -> restriction.paused = true);
  }

  /** Ends the key's pause and its hold. */
  public void resume(Object key, int hash) {
    restrict(
        key,
        hash,
        restriction -> {
          restriction.paused = false;
          restriction.heldUntil = 0;
        });
  }

  /** Ends the key's pause, but not its hold. */
  public void unpause(KeyState<T> state) {
    if (state.restriction != null && state.restriction.paused) {
      state.restriction.paused = false;
      update(state, null, Cause.RESTRICTION);
    }
  }

  // Time

  /** Returns when the passing of time will next let an item compete or start, or never. */
  public long nextWake() {
    T item = bucket == null ? null : choose();
    return Math.min(firstTime(delayed), item == null ? NEVER : startTime(item));
  }

  /** Returns when {@link #wake} will next be able to forget an idle key, or never. */
  public long nextIdleKeyExpiry() {
    return firstTime(idle);
  }

  /** Ends the holds and spacings whose time has come. */
  public void wake() {
    wake(delayed);
    wake(idle);
  }

  /** Returns an item that only the passing of time can start, or null. */
  public @Nullable T anyDelayed() {
    Restriction<T> restriction = delayed.peek();
    if (restriction != null) {
      return restriction.owner.peek();
    }
    T item = choose();
    return item != null && startTime(item) > now ? item : null;
  }

  // Shutting down

  public List<KeyState<T>> keys() {
    return keys.toList();
  }

  /** Returns the key's most urgent item, or null. */
  public @Nullable T firstOf(KeyState<T> state) {
    return state.peek();
  }

  /** Drops the restrictions of the keys that have no items, for when they will get no more. */
  public void forgetIdleKeys() {
    for (Restriction<T> first = idle.peek(); first != null; first = idle.peek()) {
      first.moveTo(null, 0);
      keys.remove(first.owner);
    }
  }

  /** Returns the item whose turn it is, if a slot is free. It may have to wait for tokens. */
  private @Nullable T choose() {
    KeyState<T> state = slots < concurrency ? levels.next(now) : null;
    if (state == null) {
      return null;
    }
    T item = requireNonNull(state.peek());
    if (!item.awaitsTokens && startTime(item) > now) {
      item.awaitsTokens = true;
      Account<T> account = requireNonNull(item.account);
      account.level.keepTurn(account);
    }
    return item;
  }

  private long startTime(T item) {
    return bucket == null ? now : bucket.availableAt(item.cost());
  }

  private KeyState<T> open(Object key, int hash, boolean restricted) {
    KeyState<T> state = new KeyState<>(key, hash);
    state.restriction = restricted ? new Restriction<>(state) : null;
    keys.add(state);
    return state;
  }

  private void restrict(Object key, int hash, Consumer<Restriction<T>> change) {
    KeyState<T> known = find(key, hash);
    KeyState<T> state = known == null ? open(key, hash, true) : known;
    if (state.restriction == null) {
      state.restriction = new Restriction<>(state);
    }
    change.accept(state.restriction);
    update(state, null, Cause.RESTRICTION);
  }

  private Account<T> dequeue(T item) {
    Account<T> account = requireNonNull(item.account);
    account.owner.delete(item);
    account.owner.queued--;
    account.queued--;
    size--;
    if (evictions != null) {
      evictions.removed(account, item);
    }
    return account;
  }

  /** Puts a key where its state says that it belongs, and closes the account if that is unused. */
  private void update(KeyState<T> state, @Nullable Account<T> account, Cause cause) {
    Restriction<T> restriction = state.restriction;
    boolean isIdle = state.queued == 0 && state.slots == 0;
    boolean wantsSlot = state.queued > 0 && !isBlocked(state);
    boolean isDelayed = restriction != null && restriction.notBefore() > now;
    boolean isKept = isDelayed || (restriction != null && restriction.isIndefinite());

    levels.compete(state, wantsSlot && !isDelayed ? state.peek() : null, cause, now);
    if (account != null) {
      levels.closeIfUnused(account, now);
    }
    if (restriction != null) {
      if (isIdle && isKept) {
        restriction.moveTo(idle, restriction.isIndefinite() ? NEVER : restriction.notBefore());
      } else {
        restriction.moveTo(wantsSlot && isDelayed ? delayed : null, restriction.notBefore());
      }
    }
    if (isIdle && !isKept) {
      keys.remove(state);
    } else if (!isKept && restriction != null && limits.spacing() == 0) {
      state.restriction = null;
    }
  }

  /** Returns whether something other than time keeps the key from starting an item. */
  private boolean isBlocked(KeyState<T> state) {
    Restriction<T> restriction = state.restriction;
    if (restriction == null) {
      return state.slots >= limits.concurrencyPerKey();
    }
    int own = restriction.concurrency;
    return restriction.paused
        || restriction.notBegun != null
        || state.slots
            >= (own == Restriction.DEFAULT_CONCURRENCY ? limits.concurrencyPerKey() : own);
  }

  private void wake(Ranking<Restriction<T>> ranking) {
    while (firstTime(ranking) <= now) {
      update(requireNonNull(ranking.peek()).owner, null, Cause.RESTRICTION);
    }
  }

  private long firstTime(Ranking<Restriction<T>> ranking) {
    Restriction<T> first = ranking.peek();
    return first == null ? NEVER : first.rank;
  }
}
