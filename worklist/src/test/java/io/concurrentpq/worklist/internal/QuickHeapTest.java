package io.concurrentpq.worklist.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.worklist.KeyShape;
import java.util.Comparator;
import java.util.SplittableRandom;
import java.util.TreeSet;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Random calls on a heap, beside a sorted set. */
class QuickHeapTest {
  private static final int MOST = 600;

  private record Item(long key, long id) {}

  @ParameterizedTest
  @EnumSource
  void givesTheSmallestNumbers(KeyShape shape) {
    new Comparison(shape, false).run();
  }

  @ParameterizedTest
  @EnumSource
  void givesTheSmallestObjects(KeyShape shape) {
    new Comparison(shape, true).run();
  }

  private static final class Comparison {
    private final SplittableRandom random = new SplittableRandom(1);
    private final TreeSet<Item> model =
        new TreeSet<>(Comparator.comparingLong(Item::key).thenComparingLong(Item::id));
    private final KeyShape shape;
    private final boolean objects;
    private final QuickHeap heap;
    private final Entries entries;
    private int nextId;

    Comparison(KeyShape shape, boolean objects) {
      this.shape = shape;
      this.objects = objects;
      this.heap = new QuickHeap(objects);
      this.entries = new Entries(MOST, objects);
    }

    void run() {
      // The larger peak makes the array shrink on the way down.
      for (int peak : new int[] {5, 300, 12_000, 40}) {
        while (model.size() < peak) {
          step(70);
        }
        while (!model.isEmpty()) {
          step(25);
        }
      }
      assertEquals(0, heap.take(entries, 1));
      assertEquals(Long.MAX_VALUE, heap.front());
    }

    private void step(int addPercent) {
      int count = 1 + random.nextInt(random.nextInt(4) == 0 ? MOST : 8);
      if (random.nextInt(100) < addPercent) {
        add(random.nextInt(count), count);
      } else if (random.nextInt(40) > 0) {
        take(count);
      } else if (!model.isEmpty()) {
        dropAbove(model.descendingSet().stream().limit(count).reduce((a, b) -> b).orElseThrow());
      }
      assertEquals(model.size(), heap.size());
      assertTrue(model.isEmpty() || heap.front() <= model.first().key);
    }

    private void add(int from, int to) {
      for (int position = from; position < to; position++) {
        Item item = new Item(shape.key(nextId), nextId++);
        model.add(item);
        entries.set(position, item.key, objects ? 0 : item.id, item);
      }
      heap.addAll(entries, from, to);
      for (int position = from; position < to; position++) {
        assertNull(entries.removeObject(position));
      }
    }

    private void take(int most) {
      int least = Math.min(model.size(), (most + 1) / 2);
      int count = heap.take(entries, most);
      assertTrue(least <= count && count <= most, count + " of " + most);
      long greatest = Long.MIN_VALUE;
      for (int position = 0; position < count; position++) {
        long id = objects ? ((Item) entries.removeObject(position)).id : entries.number(position);
        assertTrue(model.remove(new Item(entries.key(position), id)));
        greatest = Math.max(greatest, entries.key(position));
      }
      assertTrue(model.isEmpty() || greatest <= model.first().key);
    }

    private void dropAbove(Item last) {
      heap.dropAbove(last.key);
      model.removeIf(item -> item.key > last.key);
    }
  }
}
