package io.concurrentpq.fair.internal.policy;

import static java.util.Objects.requireNonNull;

import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the keys' accounts, and finds the most urgent {@link Level} at which one is waiting. Unless
 * priorities count across keys, there is only one level.
 */
final class Levels<T extends Item<T>> {
  private final boolean chargeByCost;
  private final @Nullable Level<T> onlyLevel;
  private final TreeMap<Long, Level<T>> byPriority = new TreeMap<>();
  private final Ranking<Level<T>> withWaiting = new Ranking<>();

  Levels(Limits limits) {
    chargeByCost = limits.chargeByCost();
    onlyLevel = limits.priorityAcrossKeys() ? null : new Level<>(0L, chargeByCost);
  }

  /** Returns the key's account for a priority. Unless it gets an item, {@link #closeIfUnused}. */
  Account<T> accountFor(KeyState<T> key, long priority, int share, long now) {
    if (onlyLevel == null) {
      return accountAtOwnLevel(key, priority, share, now);
    }
    if (key.account == null) {
      key.account = new Account<>(key, onlyLevel, share);
      onlyLevel.open(key.account, now);
    }
    return key.account;
  }

  /** Closes an account that has no items. It must have stopped waiting. */
  void closeIfUnused(Account<T> account, long now) {
    if (account.queued > 0 || account.slots > 0) {
      return;
    }
    KeyState<T> key = account.owner;
    Level<T> level = account.level;
    level.close(account, now);
    if (key.account == account) {
      key.account = null;
    }
    if (key.accounts != null) {
      key.accounts.remove(level.priority);
      forgetIfUnused(level);
    }
  }

  /** Makes the key compete for a slot for this item, or stop competing if that is null. */
  void compete(KeyState<T> key, @Nullable T item, Cause cause, long now) {
    Account<T> before = key.account;
    if (before != null && (item == null || item.account != before)) {
      before.level.stopWaiting(before, now);
      update(before.level);
    }
    if (item != null) {
      Account<T> account = requireNonNull(item.account);
      key.account = account;
      account.level.startWaiting(account, cause, now);
      update(account.level);
    }
  }

  /** Returns the key whose turn it is, or null if none is competing. */
  @Nullable KeyState<T> next(long now) {
    Level<T> level = withWaiting.peek();
    return level == null ? null : level.next(now).owner;
  }

  private Account<T> accountAtOwnLevel(KeyState<T> key, Long priority, int share, long now) {
    if (key.accounts == null) {
      key.accounts = new TreeMap<>();
    }
    Account<T> account = key.accounts.get(priority);
    if (account == null) {
      Level<T> level = byPriority.computeIfAbsent(priority, p -> new Level<>(p, chargeByCost));
      try {
        account = new Account<>(key, level, share);
        key.accounts.put(level.priority, account);
        level.open(account, now);
      } finally {
        forgetIfUnused(level);
      }
    }
    return account;
  }

  private void forgetIfUnused(Level<T> level) {
    if (level.accounts == 0) {
      byPriority.remove(level.priority);
    }
  }

  private void update(Level<T> level) {
    if (!level.hasWaiting()) {
      withWaiting.delete(level);
    } else if (!withWaiting.holds(level)) {
      withWaiting.insertWithoutFailing(level, level.priority);
    }
  }
}
