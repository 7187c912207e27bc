package io.concurrentpq.fair.internal.policy;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Finds a key's state. Unlike a {@link HashMap} it shrinks, and removes a state without calling the
 * key, which may throw or have changed.
 */
final class KeyTable<T extends Item<T>> {
  private static final int MIN_BUCKETS = 16;
  private static final int MAX_BUCKET_LENGTH = 16;

  private @Nullable KeyState<T>[] buckets = newBuckets(MIN_BUCKETS);
  private int inBuckets;

  /** Keys can be chosen to collide. The JDK's map then sorts them, where a bucket would be slow. */
  private @Nullable Map<Object, KeyState<T>> colliding;

  /** The most keys that {@link #colliding} has had, which is what its table is sized for. */
  private int collidingPeak;

  @Nullable KeyState<T> find(Object key, int hash) {
    for (KeyState<T> state = buckets[index(hash)]; state != null; state = state.nextInBucket) {
      if (state.hash == hash && (state.key == key || key.equals(state.key))) {
        return state;
      }
    }
    return colliding == null ? null : colliding.get(key);
  }

  void add(KeyState<T> state) {
    int length = 0;
    for (KeyState<T> other = buckets[index(state.hash)];
        other != null;
        other = other.nextInBucket) {
      length++;
    }
    if (length >= MAX_BUCKET_LENGTH) {
      colliding = colliding == null ? new HashMap<>() : colliding;
      colliding.put(state.key, state);
      collidingPeak = Math.max(collidingPeak, colliding.size());
      return;
    }
    push(state);
    if (++inBuckets > buckets.length / 2) {
      resize(2 * buckets.length);
    }
  }

  void remove(KeyState<T> state) {
    int index = index(state.hash);
    KeyState<T> previous = null;
    for (KeyState<T> other = buckets[index]; other != state; other = other.nextInBucket) {
      if (other == null) {
        removeColliding(state);
        return;
      }
      previous = other;
    }
    if (previous == null) {
      buckets[index] = state.nextInBucket;
    } else {
      previous.nextInBucket = state.nextInBucket;
    }
    state.nextInBucket = null;
    if (--inBuckets < buckets.length / 32) {
      resize(Math.max(MIN_BUCKETS, buckets.length / 8));
    }
  }

  List<KeyState<T>> toList() {
    List<KeyState<T>> states = new ArrayList<>(colliding == null ? List.of() : colliding.values());
    for (KeyState<T> first : buckets) {
      for (KeyState<T> state = first; state != null; state = state.nextInBucket) {
        states.add(state);
      }
    }
    return states;
  }

  private void removeColliding(KeyState<T> state) {
    try {
      if (colliding != null
          && colliding.remove(state.key, state)
          && colliding.size() <= collidingPeak / 8) {
        collidingPeak = colliding.size();
        colliding = colliding.isEmpty() ? null : new HashMap<>(colliding);
      }
    } catch (RuntimeException | Error e) {
      // The key has thrown, or the heap is full. An empty state that stays serves the key again.
    }
  }

  private void resize(int length) {
    @Nullable KeyState<T>[] old = buckets;
    try {
      buckets = newBuckets(length);
    } catch (OutOfMemoryError e) {
      return;
    }
    for (KeyState<T> first : old) {
      for (KeyState<T> state = first; state != null; ) {
        KeyState<T> next = state.nextInBucket;
        push(state);
        state = next;
      }
    }
  }

  private void push(KeyState<T> state) {
    int index = index(state.hash);
    state.nextInBucket = buckets[index];
    buckets[index] = state;
  }

  /** Takes the top bits of a product, on which every bit of the hash code has an effect. */
  private int index(int hash) {
    return (hash * 0x9E3779B9) >>> (Integer.numberOfLeadingZeros(buckets.length) + 1);
  }

  @SuppressWarnings("unchecked")
  private static <T extends Item<T>> @Nullable KeyState<T>[] newBuckets(int length) {
    return (KeyState<T>[]) new KeyState<?>[length];
  }
}
