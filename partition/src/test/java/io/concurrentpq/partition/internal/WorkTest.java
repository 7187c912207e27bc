package io.concurrentpq.partition.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.partition.internal.Shape.Item;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.IntToLongFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Bounds the steps of one call, and of all, by counting the entries moved and the comparisons. */
class WorkTest {
  private static final int SIZE = 300_000;

  /** A fraction of the size, and under a millisecond's work. */
  private static final int MOST_IN_A_CALL = 100_000;

  private Partition<Item> partition;
  private long comparisons;

  private void open(boolean keyed) {
    comparisons = 0;
    partition =
        keyed
            ? new KeyedPartition<>(KeyedPartition.LONGEST_LEAF, 1)
            : new ComparingPartition<>(
                (a, b) -> {
                  comparisons++;
                  return Item.BY_KEY.compare(a, b);
                },
                false,
                ComparingPartition.LONGEST_LEAF,
                1);
  }

  private long steps() {
    return partition.work() + comparisons;
  }

  private void bounded(Runnable call) {
    long before = steps();
    call.run();
    long steps = steps() - before;
    assertTrue(steps < MOST_IN_A_CALL, () -> steps + " steps in one call");
  }

  private List<Node<Item>> fill(IntToLongFunction keys, boolean peeking) {
    List<Node<Item>> nodes = new ArrayList<>();
    for (int i = 0; i < SIZE; i++) {
      Item item = new Item(keys.applyAsLong(i), i);
      Node<Item> node = new Node<>();
      nodes.add(node);
      bounded(() -> partition.add(item.key(), item, node));
      if (peeking) {
        bounded(partition::first);
        bounded(partition::last);
      }
    }
    return nodes;
  }

  private long stepsToFillAndDrain(boolean keyed, IntToLongFunction keys) {
    open(keyed);
    fill(keys, false);
    while (partition.size() > 0) {
      bounded(partition::poll);
    }
    return steps();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  @Tag("heavy")
  void noKeysCostThreeTimesUniformOnes(boolean keyed) {
    long uniform = stepsToFillAndDrain(keyed, Shape.UNIFORM.keys(SIZE, new SplittableRandom(1)));
    assertTrue(uniform < (keyed ? 8L : 32L) * SIZE, uniform + " steps");
    for (Shape shape : Shape.values()) {
      long steps = stepsToFillAndDrain(keyed, shape.keys(SIZE, new SplittableRandom(1)));
      assertTrue(steps < 3 * uniform, shape + ": " + steps + " against " + uniform);
    }
  }

  /** McIlroy's adversary settles each key only when it must, so as to make every pivot small. */
  @Test
  @Tag("heavy")
  void keysCraftedAgainstThePivotsCostLittleMore() {
    int count = 6000;
    long[] keys = new long[count];
    Arrays.fill(keys, count);
    int[] settled = {0};
    int[] suspect = {0};
    Comparator<Integer> adversary =
        (a, b) -> {
          if (keys[a] == count && keys[b] == count) {
            keys[a == suspect[0] ? a : b] = settled[0]++;
          }
          suspect[0] = keys[a] == count ? a : keys[b] == count ? b : suspect[0];
          return Long.compare(keys[a], keys[b]);
        };
    long victim = sort(adversary, count, 1);
    Comparator<Integer> crafted = Comparator.comparingLong(index -> keys[index]);
    long uniform = sort(Comparator.comparingInt(index -> index * 0x9e3779b9), count, 2);
    assertEquals(victim, sort(crafted, count, 1));
    assertTrue(victim < 2 * uniform, victim + " against " + uniform);
    assertTrue(sort(crafted, count, 2) < 2 * uniform);
    assertEquals(
        Arrays.stream(keys).sorted().boxed().toList(),
        drained(crafted, count).stream().map(index -> keys[index]).toList());
  }

  private static List<Integer> drained(Comparator<Integer> order, int count) {
    Partition<Integer> sorter = new ComparingPartition<>(order, false, 256, 1);
    for (int i = 0; i < count; i++) {
      sorter.add(0, i, null);
    }
    return Stream.generate(sorter::poll).limit(count).toList();
  }

  private static long sort(Comparator<Integer> order, int count, long seed) {
    Partition<Integer> sorter = new ComparingPartition<>(order, false, 256, seed);
    for (int i = 0; i < count; i++) {
      sorter.add(0, i, null);
    }
    while (sorter.size() > 0) {
      sorter.poll();
    }
    return sorter.work();
  }

  @ParameterizedTest
  @EnumSource(names = {"UNIFORM", "NEARLY_ASCENDING", "DESCENDING", "ALL_EQUAL"})
  @Tag("heavy")
  void lookingAtBothEndsLeavesFewLeaves(Shape shape) {
    for (boolean keyed : new boolean[] {true, false}) {
      open(keyed);
      fill(shape.keys(SIZE, new SplittableRandom(1)), true);
      int leaves = partition.store.index.count;
      assertTrue(leaves < SIZE / 400, leaves + " leaves");
      while (partition.size() > 0) {
        bounded(() -> partition.removeAt(partition.last()));
      }
      assertTrue(steps() < 100L * SIZE, steps() + " steps");
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  @Tag("heavy")
  void massCancellingNeverPausesAndFreesItsRoom(boolean keyed) {
    for (boolean inOrder : new boolean[] {true, false}) {
      open(keyed);
      List<Node<Item>> nodes = fill(Shape.UNIFORM.keys(SIZE, new SplittableRandom(1)), false);
      if (inOrder) {
        nodes.sort(Comparator.comparingLong(Node::key));
      } else {
        Collections.shuffle(nodes, new Random(1));
      }
      for (Node<Item> node : nodes) {
        bounded(() -> partition.removeAt(partition.positionOf(node)));
        if (partition.size() % (SIZE / 50) == 0) {
          bounded(partition::first);
          int room = Arrays.stream(partition.pages()).mapToInt(page -> page.items.length).sum();
          assertTrue(room < 6 * partition.size() + 30_000, room + " for " + partition.size());
        }
      }
      assertTrue(steps() < 60L * SIZE, steps() + " steps");
    }
  }
}
