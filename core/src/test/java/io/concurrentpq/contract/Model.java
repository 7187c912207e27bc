package io.concurrentpq.contract;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.ConcurrentPQ;
import io.concurrentpq.Consistency;
import io.concurrentpq.Entry;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;

/** The sequential model of a queue: which values it holds under which keys. */
final class Model {
  private final TreeMap<Long, List<Object>> values = new TreeMap<>();
  private final boolean ordered;
  private int size;

  Model(Consistency consistency) {
    ordered = consistency != Consistency.RELAXED;
  }

  /** Returns keys of one of several kinds, chosen by the seed. */
  static LongSupplier keys(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    long[] extremes = {
      Long.MIN_VALUE, Long.MIN_VALUE + 1, -1, 0, 1, Long.MAX_VALUE - 1, Long.MAX_VALUE
    };
    AtomicLong count = new AtomicLong();
    return switch ((int) (seed % 6)) {
      case 0 -> random::nextLong;
      case 1 -> () -> extremes[random.nextInt(extremes.length)];
      case 2 -> count::incrementAndGet;
      case 3 -> count::decrementAndGet;
      case 4 -> () -> count.incrementAndGet() + random.nextInt(500);
      default -> () -> random.nextInt(40);
    };
  }

  int size() {
    return size;
  }

  void add(long key, Object value) {
    values.computeIfAbsent(key, k -> new ArrayList<>()).add(value);
    size++;
  }

  void remove(long key, Object value) {
    List<Object> tied = values.get(key);
    assertTrue(tied != null && tied.remove(value), () -> "not queued: " + key + "=" + value);
    if (tied.isEmpty()) {
      values.remove(key);
    }
    size--;
  }

  void checkFront(Entry<?> entry) {
    assertEquals(size == 0, entry == null, "null means empty");
    if (entry != null) {
      assertTrue(
          values.getOrDefault(entry.key(), List.of()).contains(entry.value()),
          () -> "not queued: " + entry);
      if (ordered) {
        assertEquals(values.firstKey(), entry.key());
      }
    }
  }

  void deleted(Entry<?> entry) {
    checkFront(entry);
    if (entry != null) {
      remove(entry.key(), entry.value());
    }
  }

  void drain(ConcurrentPQ<?> queue) {
    while (size > 0) {
      deleted(queue.deleteMin());
    }
    assertNull(queue.deleteMin());
  }
}
