package io.concurrentpq.fair.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Finds a key's lane. Unlike a {@link HashMap} it shrinks, and removes a lane without calling the
 * key, which may throw or have changed.
 */
final class LaneTable<T extends Item<T>> {
  private static final int FEWEST_BUCKETS = 16;
  private static final int LONGEST_BUCKET = 16;

  private @Nullable Lane<T>[] buckets = newBuckets(FEWEST_BUCKETS);
  private int inBuckets;

  /** Keys can be chosen to collide. The JDK's map then sorts them, where a bucket would be slow. */
  private @Nullable Map<Object, Lane<T>> colliding;

  @Nullable Lane<T> find(Object key, int hash) {
    for (Lane<T> lane = buckets[index(hash)]; lane != null; lane = lane.nextInBucket) {
      if (lane.hash == hash && (lane.name == key || key.equals(lane.name))) {
        return lane;
      }
    }
    return colliding == null ? null : colliding.get(key);
  }

  void add(Lane<T> lane) {
    int length = 0;
    for (Lane<T> other = buckets[index(lane.hash)]; other != null; other = other.nextInBucket) {
      length++;
    }
    if (length >= LONGEST_BUCKET) {
      colliding = colliding == null ? new HashMap<>() : colliding;
      colliding.put(lane.name, lane);
      return;
    }
    push(lane);
    if (++inBuckets > buckets.length / 2) {
      resize(2 * buckets.length);
    }
  }

  void remove(Lane<T> lane) {
    int index = index(lane.hash);
    Lane<T> previous = null;
    for (Lane<T> other = buckets[index]; other != lane; other = other.nextInBucket) {
      if (other == null) {
        removeColliding(lane);
        return;
      }
      previous = other;
    }
    if (previous == null) {
      buckets[index] = lane.nextInBucket;
    } else {
      previous.nextInBucket = lane.nextInBucket;
    }
    lane.nextInBucket = null;
    if (--inBuckets < buckets.length / 32) {
      resize(Math.max(FEWEST_BUCKETS, buckets.length / 8));
    }
  }

  List<Lane<T>> toList() {
    List<Lane<T>> lanes = new ArrayList<>(colliding == null ? List.of() : colliding.values());
    for (Lane<T> first : buckets) {
      for (Lane<T> lane = first; lane != null; lane = lane.nextInBucket) {
        lanes.add(lane);
      }
    }
    return lanes;
  }

  private void removeColliding(Lane<T> lane) {
    try {
      if (colliding != null && colliding.remove(lane.name, lane) && colliding.isEmpty()) {
        colliding = null;
      }
    } catch (RuntimeException | Error e) {
      // The key has thrown. Its lane stays, empty, and serves it if it comes back.
    }
  }

  private void resize(int length) {
    @Nullable Lane<T>[] old = buckets;
    try {
      buckets = newBuckets(length);
    } catch (OutOfMemoryError e) {
      return;
    }
    for (Lane<T> first : old) {
      for (Lane<T> lane = first; lane != null; ) {
        Lane<T> next = lane.nextInBucket;
        push(lane);
        lane = next;
      }
    }
  }

  private void push(Lane<T> lane) {
    int index = index(lane.hash);
    lane.nextInBucket = buckets[index];
    buckets[index] = lane;
  }

  private int index(int hash) {
    return (hash ^ (hash >>> 16)) & (buckets.length - 1);
  }

  @SuppressWarnings("unchecked")
  private static <T extends Item<T>> @Nullable Lane<T>[] newBuckets(int length) {
    return (Lane<T>[]) new Lane<?>[length];
  }
}
