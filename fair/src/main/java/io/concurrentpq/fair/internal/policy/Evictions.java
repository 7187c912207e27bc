package io.concurrentpq.fair.internal.policy;

import static java.util.Objects.requireNonNull;

import io.concurrentpq.internal.IntrusiveList;
import org.jspecify.annotations.Nullable;

/**
 * Finds the item that a full queue gives up: the newest one of the key that has the most items at
 * the least urgent level.
 */
final class Evictions<T extends Item<T>> {
  private final boolean hasOneLevel;
  private final Ranking<Tier<T>> leastUrgentFirst = new Ranking<>();

  /** The groups of one level. */
  static final class Tier<T extends Item<T>> extends Ranking.Entry<Tier<T>> {
    final Ranking<Group<T>> longestFirst = new Ranking<>();
  }

  /** The evictable items of one account, in order of arrival. */
  static final class Group<T extends Item<T>> extends Ranking.Entry<Group<T>> {
    final IntrusiveList<Candidate<T>> candidates = new IntrusiveList<>();
  }

  static final class Candidate<T extends Item<T>> extends IntrusiveList.Link<Candidate<T>> {
    final T item;

    Candidate(T item) {
      this.item = item;
    }
  }

  Evictions(Limits limits) {
    hasOneLevel = !limits.priorityAcrossKeys();
  }

  /** Allocates what {@link #added} needs, so that it cannot fail. */
  void prepare(Account<T> account, T item) {
    if (account.group == null) {
      // With one level, a key's only item is never evicted. That saves memory for most keys.
      if (hasOneLevel && account.queued == 0) {
        return;
      }
      if (account.level.tier == null) {
        account.level.tier = new Tier<>();
      }
      Group<T> group = new Group<>();
      if (account.queued > 0) {
        T only = requireNonNull(account.owner.peek());
        only.candidate = candidateFor(only);
        enlist(group, only);
      }
      account.group = group;
    }
    item.candidate = candidateFor(item);
  }

  void added(Account<T> account, T item) {
    if (account.group != null) {
      enlist(account.group, item);
      rerank(account, account.group);
    }
  }

  void removed(Account<T> account, T item) {
    if (account.group != null) {
      if (item.candidate != null) {
        account.group.candidates.remove(item.candidate);
        item.candidate = null;
      }
      rerank(account, account.group);
    }
  }

  /** Returns the item that should give way to one that has just been added, or null. */
  @Nullable T victimFor(T newcomer) {
    Tier<T> tier = leastUrgentFirst.peek();
    if (tier == null) {
      return null;
    }
    Group<T> longest = requireNonNull(tier.longestFirst.peek());
    T victim = requireNonNull(longest.candidates.last()).item;
    Account<T> own = requireNonNull(newcomer.account);
    Account<T> other = requireNonNull(victim.account);
    // The newcomer counts already. With a smaller lead, two keys would evict each other in turn.
    boolean givesWay =
        other.level == own.level
            ? other.queued > own.queued
            : other.level.priority > own.level.priority;
    return givesWay ? victim : null;
  }

  private @Nullable Candidate<T> candidateFor(T item) {
    return item.isEvictable() ? new Candidate<>(item) : null;
  }

  private void enlist(Group<T> group, T item) {
    if (item.candidate != null) {
      group.candidates.addLast(item.candidate);
    }
  }

  private void rerank(Account<T> account, Group<T> group) {
    Tier<T> tier = requireNonNull(account.level.tier);
    tier.longestFirst.delete(group);
    if (!group.candidates.isEmpty()) {
      tier.longestFirst.insertWithoutFailing(group, -account.queued);
    }
    if (tier.longestFirst.peek() == null) {
      leastUrgentFirst.delete(tier);
    } else if (!leastUrgentFirst.holds(tier)) {
      leastUrgentFirst.insertWithoutFailing(tier, ~account.level.priority);
    }
  }
}
