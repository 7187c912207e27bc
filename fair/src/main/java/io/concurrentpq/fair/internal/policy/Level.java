package io.concurrentpq.fair.internal.policy;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/**
 * Shares the slots between the keys that compete at one priority. The next slot goes to the waiting
 * account with the least usage.
 */
final class Level<T extends Item<T>> extends Ranking.Entry<Level<T>> {
  /*
   * Usage counts only within a busy period, during which some account has always been waiting. When
   * time passes with none waiting, every key has had all that it asked for, and all usage is forgotten.
   *
   * Within a period, a new account enters at the floor, so a key earns no credit while it is idle. The
   * floor rises in three ways:
   *
   * 1. With whatever the least-used waiting account uses. Nobody had a better claim to that time, so it
   *    is not held against the account when another key arrives.
   * 2. To the usage of each account that gets a slot.
   * 3. To any debt that the table of debts has to forget. Otherwise an endless stream of new keys would
   *    all enter at the same floor, and starve every older one.
   *
   * An account that is at its own limit falls behind the floor. It needs some of that credit: one long
   * task puts another key far ahead, and a key that can use only one slot takes as long to catch up. So it
   * keeps as much as the largest recent lead of any account, and loses the rest. It is ranked no lower
   * than the floor, so that a new key is still next.
   *
   * An item whose turn has come may have to wait for tokens. Its account then keeps its rank, and keys
   * that arrive later are ranked behind it, or a stream of cheap items could starve it. A key that has used
   * less, and was only at its limit or spaced when the turn was given, still goes first.
   *
   * An account's usage grows while it holds slots, so its rank is only a lower bound. Ranks are brought
   * up to date as they reach the front.
   */

  /** Bounds the work of one call when thousands of waiting keys also hold slots. */
  private static final int MAX_RERANKED = 64;

  /** Ahead of the rank of any usage. */
  private static final long FRONT = -1;

  /** Boxed, so that removing it from a map needs no memory. */
  final Long priority;

  int accounts;
  Evictions.@Nullable Tier<T> tier;

  private final boolean chargeByCost;
  private final Ranking<Account<T>> waiting = new Ranking<>();
  private final Debts debts = new Debts();
  private int waitingCount;
  private double floor;
  private long periodStart;

  /** How far above the floor an account has recently been at the end of a task. */
  private double largestLead;

  /** The floor at which that lead is no longer recent. */
  private double leadExpiry;

  private long now;

  /** The lowest rank for a key that arrives: just behind those that have waited for tokens. */
  private long arrivalRank;

  Level(Long priority, boolean chargeByCost) {
    this.priority = priority;
    this.chargeByCost = chargeByCost;
  }

  boolean hasWaiting() {
    return waitingCount > 0;
  }

  void open(Account<T> account, long time) {
    advanceTo(time);
    account.usage = debts.take(account.owner.hash, account.share, floor);
    account.chargedUntil = now;
    accounts++;
  }

  /** Forgets an account that has no items left, but not its debt to those that wait. */
  void close(Account<T> account, long time) {
    advanceTo(time);
    charge(account);
    accounts--;
    if (hasWaiting() && account.usage > floor) {
      floor = Math.max(floor, debts.put(account.owner.hash, account.share, account.usage));
    }
  }

  void setShare(Account<T> account, int share, long time) {
    if (account.share != share) {
      advanceTo(time);
      charge(account);
      account.usage = Debts.rescale(account.usage, floor, account.share, share);
      account.share = share;
      if (waiting.holds(account) && !awaitsTokens(account)) {
        rerank(account);
      }
    }
  }

  /** Makes the account compete for a slot. If it already does, it keeps its position. */
  void startWaiting(Account<T> account, Cause cause, long time) {
    if (waiting.holds(account)) {
      return;
    }
    advanceTo(time);
    charge(account);
    account.usage = Math.max(account.usage, cause == Cause.PROGRESS ? floor - largestLead : floor);
    // An account that stopped waiting without a slot still has its rank, and gains nothing by that.
    long rank = Math.max(rankOf(account), cause == Cause.NEW_ITEM ? arrivalRank : account.rank);
    // An item that awaits tokens has had to step aside for a while, and gets its turn back.
    waiting.insertWithoutFailing(account, awaitsTokens(account) ? FRONT : rank);
    waitingCount++;
  }

  /** Notes that the first item of the account that {@link #next} has returned awaits tokens. */
  void keepTurn(Account<T> account) {
    arrivalRank = Math.max(arrivalRank, account.rank + 1);
  }

  void stopWaiting(Account<T> account, long time) {
    if (waiting.holds(account)) {
      advanceTo(time);
      waiting.delete(account);
      waitingCount--;
    }
  }

  /** Returns the waiting account whose turn it is. There must be one. */
  Account<T> next(long time) {
    advanceTo(time);
    return leastUsed();
  }

  /** Gives a slot to the account that {@link #next} has just returned, which stops waiting. */
  void acquireSlot(Account<T> account, long cost) {
    stopWaiting(account, now);
    charge(account);
    // Just below, so that an account that is ranked at the floor goes before this one's equals.
    floor = Math.max(floor, Math.nextDown(account.usage));
    // A start costs at least a nanosecond, so that keys take turns while the clock stands still.
    double price = (chargeByCost ? (double) cost : 1) / account.share;
    account.usage = Math.max(account.usage + price, Math.nextUp(account.usage));
    if (!hasWaiting()) {
      floor += price;
    }
    account.slots++;
    account.rank = 0;
  }

  void releaseSlot(Account<T> account, long time) {
    advanceTo(time);
    charge(account);
    account.slots--;
    if (account.slots == 0 && waiting.holds(account)) {
      // Later, at the front, it would cost several cache misses.
      rerankIfStale(account);
    }
    double lead = Math.max(0, account.usage - floor);
    if (lead >= largestLead || floor > leadExpiry) {
      largestLead = lead;
      leadExpiry = floor + 2 * lead;
    }
  }

  /** Must come before any change to who waits, or to who holds slots. */
  private void advanceTo(long time) {
    long elapsed = time - now;
    if (elapsed == 0) {
      return;
    }
    now = time;
    Account<T> front = waiting.peek();
    if (front == null) {
      periodStart = time;
      floor = 0;
      largestLead = 0;
      arrivalRank = 0;
      debts.clear();
    } else if (front.slots > 0 && !chargeByCost) {
      Account<T> least = leastUsed();
      floor = Math.max(floor, Math.min(floor + usageOver(elapsed, least), least.usage));
    }
  }

  private Account<T> leastUsed() {
    Account<T> best = null;
    for (int reranked = 0; reranked < MAX_RERANKED; reranked++) {
      Account<T> account = requireNonNull(waiting.peek());
      charge(account);
      if (!rerankIfStale(account)) {
        return account;
      }
      if (best == null || account.usage < best.usage) {
        best = account;
      }
    }
    return requireNonNull(best);
  }

  private boolean rerankIfStale(Account<T> account) {
    boolean isStale = account.rank < rankOf(account.usage) && !awaitsTokens(account);
    if (isStale) {
      rerank(account);
    }
    return isStale;
  }

  private void rerank(Account<T> account) {
    waiting.delete(account);
    waiting.insertWithoutFailing(account, rankOf(account));
  }

  private boolean awaitsTokens(Account<T> account) {
    T first = account.owner.peek();
    return first != null && first.awaitsTokens;
  }

  /** Brings the account's usage up to the present. */
  private void charge(Account<T> account) {
    if (account.chargedUntil < periodStart) {
      account.usage = 0;
      account.rank = 0;
      account.chargedUntil = periodStart;
    }
    if (!chargeByCost) {
      account.usage += usageOver(now - account.chargedUntil, account);
    }
    account.chargedUntil = now;
  }

  private static double usageOver(long nanos, Account<?> account) {
    return (double) nanos * account.slots / account.share;
  }

  private long rankOf(Account<T> account) {
    return rankOf(Math.max(account.usage, floor));
  }

  /** Usage is never negative, so its bits have its order. */
  private static long rankOf(double usage) {
    return Double.doubleToRawLongBits(usage);
  }
}
