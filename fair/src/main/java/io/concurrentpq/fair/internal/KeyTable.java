package io.concurrentpq.fair.internal;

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
  private static final int FEWEST_BUCKETS = 16;
  private static final int LONGEST_BUCKET = 16;

  private @Nullable KeyState<T>[] buckets = newBuckets(FEWEST_BUCKETS);
  private int inBuckets;

  /** Keys can be chosen to collide. The JDK's map then sorts them, where a bucket would be slow. */
  private @Nullable Map<Object, KeyState<T>> colliding;

  @Nullable KeyState<T> find(Object key, int hash) {
    for (KeyState<T> state = buckets[index(hash)]; state != null; state = state.nextInBucket) {
      if (state.hash == hash && (state.name == key || key.equals(state.name))) {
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
    if (length >= LONGEST_BUCKET) {
      colliding = colliding == null ? new HashMap<>() : colliding;
      colliding.put(state.name, state);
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
      resize(Math.max(FEWEST_BUCKETS, buckets.length / 8));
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
      if (colliding != null && colliding.remove(state.name, state) && colliding.isEmpty()) {
        colliding = null;
      }
    } catch (RuntimeException | Error e) {
      // The key has thrown. Its state stays, empty, and serves it if it comes back.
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

  private int index(int hash) {
    return (hash ^ (hash >>> 16)) & (buckets.length - 1);
  }

  @SuppressWarnings("unchecked")
  private static <T extends Item<T>> @Nullable KeyState<T>[] newBuckets(int length) {
    return (KeyState<T>[]) new KeyState<?>[length];
  }
}
