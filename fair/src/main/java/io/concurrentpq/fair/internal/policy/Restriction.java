package io.concurrentpq.fair.internal.policy;

import org.jspecify.annotations.Nullable;

/** What keeps one key from starting an item, apart from the limits that all keys have. */
final class Restriction<T extends Item<T>> extends Ranking.Entry<Restriction<T>> {
  static final int DEFAULT_CONCURRENCY = 0;

  final KeyState<T> owner;

  long heldUntil;
  long spacedUntil;
  boolean paused;
  int concurrency = DEFAULT_CONCURRENCY;

  /** Under spacing, the item that has a slot but has not begun. The gap is counted from then. */
  @Nullable T notBegun;

  private @Nullable Ranking<Restriction<T>> ranking;

  Restriction(KeyState<T> owner) {
    this.owner = owner;
  }

  long notBefore() {
    return Math.max(heldUntil, spacedUntil);
  }

  /** Returns whether it lasts until the user lifts it. */
  boolean isIndefinite() {
    return paused || concurrency != DEFAULT_CONCURRENCY;
  }

  /** Moves it into a ranking under this time, or out of its ranking if that is null. */
  void moveTo(@Nullable Ranking<Restriction<T>> target, long time) {
    if (ranking == target && rank == time) {
      return;
    }
    if (ranking != null) {
      ranking.delete(this);
    }
    ranking = target;
    if (target != null) {
      target.insertWithoutFailing(this, time);
    }
  }
}
