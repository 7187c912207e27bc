package io.concurrentpq.fair.internal;

import org.jspecify.annotations.Nullable;

/** What is known of a key while it has items, places, or a time to wait for. */
public final class KeyState<T extends Item<T>> extends Ranking.Entry<KeyState<T>> {
  final Object name;
  final int hash;
  final ItemQueue<T> items = new ItemQueue<>();

  int share = 1;
  int places;

  /** Nanoseconds in places, divided by the share. A double, as it must never overflow. */
  double usage;

  /** The time up to which {@link #usage} counts the places that it holds. */
  private long chargedUntil;

  /** The end of its hold or its spacing. */
  long notBefore;

  /** Under spacing, the item that has a place but has not begun. The gap is counted from then. */
  @Nullable T beginning;

  @Nullable KeyState<T> nextInBucket;
  PushOutPolicy.@Nullable Member<T> member;

  KeyState(Object name, int hash) {
    this.name = name;
    this.hash = hash;
  }

  public int queued() {
    return items.size();
  }

  /** Returns whether the item would surely start after all that are queued. */
  public boolean wouldBeLast(T item) {
    T last = items.last();
    return items.isAllInChain() && (last == null || last.priority <= item.priority);
  }

  void chargeUntil(long now) {
    usage += (double) (now - chargedUntil) * places / share;
    chargedUntil = now;
  }

  /** A start costs a nanosecond, so that keys take turns even if the clock stands still. */
  void chargeForStart() {
    usage = Math.max(usage + 1.0 / share, Math.nextUp(usage));
  }
}
