package io.concurrentpq.fair.internal.policy;

import org.jspecify.annotations.Nullable;

/**
 * How much one key has used at one {@link Level}. It exists while the key has an item there that is
 * queued or has a slot.
 */
final class Account<T extends Item<T>> extends Ranking.Entry<Account<T>> {
  final KeyState<T> owner;
  final Level<T> level;

  int share;
  int queued;
  int slots;

  /** Time in slots, or cost, divided by the share. It is a double so that it cannot overflow. */
  double usage;

  /** The time up to which {@link #usage} includes the slots that it holds. */
  long chargedUntil;

  Evictions.@Nullable Group<T> group;

  Account(KeyState<T> owner, Level<T> level, int share) {
    this.owner = owner;
    this.level = level;
    this.share = share;
  }
}
