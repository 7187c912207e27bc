package io.concurrentpq.partition.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.concurrentpq.partition.internal.Shape.Item;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToLongFunction;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Most of the tuning can break without a wrong result. So this takes seeded partitions through a
 * whole life, and holds their steps and their room to a budget. A change that moves a figure either
 * way should be measured, and the budget then set anew.
 */
class EconomyTest {
  private static final int SIZE = 6_000;

  private final List<Node<Item>> nodes = new ArrayList<>();
  private Partition<Item> partition;
  private IntToLongFunction keys;
  private long comparisons;
  private long room;
  private int made;

  @ParameterizedTest
  @CsvSource({
    "true, UNIFORM, 50760, 634100",
    "true, ASCENDING, 30990, 443200",
    "true, NEARLY_ASCENDING, 58170, 781200",
    "true, DESCENDING, 23860, 385700",
    "true, ALL_EQUAL, 30990, 443200",
    "true, GEOMETRIC, 45340, 601300",
    "true, ROUND_ROBIN, 45710, 571900",
    "false, UNIFORM, 381700, 600000",
    "false, ASCENDING, 306900, 807500",
    "false, NEARLY_ASCENDING, 289100, 758400",
    "false, DESCENDING, 129700, 1305000",
    "false, ALL_EQUAL, 306900, 807500",
    "false, GEOMETRIC, 287800, 596600",
    "false, ROUND_ROBIN, 290800, 597300"
  })
  void aLifeKeepsToItsBudget(boolean keyed, Shape shape, long steps, long positions) {
    SplittableRandom random = new SplittableRandom(1);
    keys = shape.keys(SIZE, random);
    partition =
        keyed
            ? new KeyedPartition<>(256, 1)
            : new ComparingPartition<>(this::compare, true, 128, 1);
    repeat(SIZE, this::add);
    repeat(SIZE, () -> add(partition.poll()));
    repeat(SIZE / 2, () -> cancel(nodes.get(random.nextInt(nodes.size()))));
    repeat(SIZE / 4, () -> add(partition.valueAt(partition.last())));
    nodes.sort((a, b) -> Long.compare(a.key(), b.key()));
    nodes.subList(nodes.size() / 2, nodes.size() * 3 / 4).forEach(this::cancel);
    repeat(partition.size() / 2, () -> partition.removeAt(partition.last()));
    repeat(partition.size(), partition::poll);
    assertEquals(1, (partition.work() + comparisons) / (double) steps, 0.005, "steps over budget");
    assertEquals(1, room / (double) positions, 0.005, "room over budget");
  }

  private int compare(Item a, Item b) {
    comparisons++;
    return Item.BY_KEY.compare(a, b);
  }

  private void repeat(int times, Runnable call) {
    for (int i = 0; i < times; i++) {
      call.run();
      if (i % 256 == 0) {
        room += Arrays.stream(partition.pages()).mapToInt(page -> page.items.length).sum();
      }
    }
  }

  private void add() {
    add(new Item(0, 0));
  }

  /** Uniform keys follow the one given, as in a simulation. */
  private void add(Item after) {
    long key = keys.applyAsLong(made);
    Item item = new Item(Math.abs(key) > 1L << 41 ? after.key() + (key >>> 44) : key, made++);
    nodes.add(new Node<>());
    partition.add(item.key(), item, nodes.get(nodes.size() - 1));
  }

  private void cancel(Node<Item> node) {
    if (node.isQueued()) {
      partition.removeAt(partition.positionOf(node));
    }
  }
}
