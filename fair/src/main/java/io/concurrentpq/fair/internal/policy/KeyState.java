package io.concurrentpq.fair.internal.policy;

import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What is known of a key while it has items, slots or a restriction. It is itself the ranking of
 * its queued items, which saves an object for each key.
 *
 * @param <T> the type of the items
 */
public final class KeyState<T extends Item<T>> extends Ranking<T> {
  final Object key;
  final int hash;
  @Nullable KeyState<T> nextInBucket;

  int queued;
  int slots;
  @Nullable Restriction<T> restriction;

  /** The only one of its accounts that can be competing for a slot. */
  @Nullable Account<T> account;

  /** All its accounts by priority, if priorities count across keys. */
  @Nullable TreeMap<Long, Account<T>> accounts;

  KeyState(Object key, int hash) {
    this.key = key;
    this.hash = hash;
  }

  public int queued() {
    return queued;
  }

  /** Returns whether the item would certainly start after all that the key has queued. */
  public boolean wouldBeLast(T item) {
    T last = last();
    return isAllInList() && (last == null || last.priority() <= item.priority());
  }
}
