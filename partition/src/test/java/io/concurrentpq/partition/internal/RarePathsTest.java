package io.concurrentpq.partition.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.partition.internal.Shape.Item;
import io.concurrentpq.partition.internal.directory.LeafTable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** States that seeded calls seldom reach, and short cuts whose loss would change no result. */
class RarePathsTest {
  private final List<Item> items = new ArrayList<>();
  private final List<Counting> nodes = new ArrayList<>();
  private Partition<Item> partition;
  private int comparisonsLeft = -1;

  private static final class Counting extends Node<Item> {
    int departures;

    @Override
    protected void leave() {
      departures++;
    }
  }

  private void fill(boolean keyed, int count, boolean withNodes) {
    partition =
        keyed
            ? new KeyedPartition<>(256, 1)
            : new ComparingPartition<>(this::compare, true, 128, 1);
    SplittableRandom random = new SplittableRandom(1);
    for (int i = 0; i < count; i++) {
      items.add(new Item(random.nextInt(1 << 20), i));
      nodes.add(withNodes ? new Counting() : null);
      partition.add(items.get(i).key(), items.get(i), nodes.get(i));
    }
  }

  private int compare(Item a, Item b) {
    if (comparisonsLeft-- == 0) {
      throw new ArithmeticException();
    }
    return Item.BY_KEY.compare(a, b);
  }

  private void assertDrainsInOrder() {
    Invariants.check(partition, true);
    assertEquals(
        items.stream().sorted(Item.FIFO).toList(),
        Stream.generate(partition::poll).limit(partition.size()).toList());
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void onlyASmallerKeyPrecedes(boolean keyed) {
    fill(keyed, 0, false);
    assertEquals(
        List.of(true, false, false),
        Stream.of(1, 2, 3)
            .map(key -> partition.precedes(key, new Item(key, 0), 2, new Item(2, 1)))
            .toList());
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void whatIsSetAsideIsStillFoundAndSwept(boolean keyed) {
    fill(keyed, 3, false);
    items.forEach(item -> partition.setAside(partition.lastBesideAside()));
    assertFalse(Copies.tryCopy(partition, new KeyedPartition<>()));
    for (Item item : items) {
      assertSame(item, partition.valueAt(Scans.find(partition, item, true)));
    }
    partition.removeAt(Scans.find(partition, items.remove(0), true));
    assertTrue(items.contains(partition.valueAt(partition.firstUndisturbed())));
    assertTrue(new Sweep<>(partition).run(items.remove(0)::equals));
    assertDrainsInOrder();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aSweepReachesTheFarEndOfLongLeaves(boolean keyed) {
    fill(keyed, 3000, false);
    assertTrue(new Sweep<>(partition).run(item -> item.number() % 3 == 0));
    items.removeIf(item -> item.number() % 3 == 0);
    assertDrainsInOrder();
  }

  @Test
  void aTakeThatFailsAtAnyComparisonLeavesTheFirstEntryFirst() {
    fill(false, 64, false);
    for (int allowed = 0; allowed < 5; allowed++) {
      comparisonsLeft = allowed;
      assertThrows(ArithmeticException.class, partition::poll);
    }
    assertDrainsInOrder();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void eachNodeIsToldOnceThatItLeaves(boolean keyed) {
    fill(keyed, 500, true);
    assertFalse(Copies.tryCopy(partition, new KeyedPartition<>()));
    partition.poll();
    partition.clear();
    nodes.forEach(node -> assertEquals(1, node.departures));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aHintLeadsStraightToItsNodeAndAStaleOneIsMended(boolean keyed) {
    fill(keyed, 2000, true);
    for (Counting node : nodes) {
      long position = partition.positionOf(node);
      Leaf leaf = partition.store.table.at(position);
      // A search would mend the hints of the whole leaf, and so give itself away.
      if (leaf.items[LeafTable.index(position) ^ 1] instanceof Node<?> neighbour) {
        int right = neighbour.hint;
        neighbour.hint = node.hint;
        assertEquals(position, partition.positionOf(node));
        assertEquals(node.hint, neighbour.hint);
        assertEquals(position ^ 1, PositionHints.find(partition.store.table, neighbour));
        assertEquals(right, neighbour.hint);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void anIteratorsNextValueIsSoughtWhereTheLastOneWas(boolean keyed) {
    fill(keyed, 3000, false);
    Leaf highest = partition.store.index.leaves[0];
    Item twice = (Item) highest.items[2];
    partition.add(-1, new Item(-1, -1), null);
    partition.store.index.lowest().items[1] = twice;
    assertSame(
        partition.store.index.lowest(),
        partition.store.table.at(Scans.find(partition, twice, true)));
    assertEquals(LeafTable.position(highest, 1), Scans.find(partition, highest.items[1], true));
    assertEquals(LeafTable.position(highest, 2), Scans.find(partition, twice, true));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void equalsIsNeverShownAGap(boolean keyed) {
    fill(keyed, 100, false);
    partition.poll();
    Set<Object> shown = new HashSet<>();
    Object wanted =
        new Object() {
          @Override
          public boolean equals(Object other) {
            shown.add(other);
            return false;
          }

          @Override
          public int hashCode() {
            return 0;
          }
        };
    assertEquals(Partition.NOWHERE, Scans.find(partition, wanted, false));
    assertEquals(99, shown.size());
    assertFalse(shown.contains(null));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aSteadyQueueReusesMostOfItsLeaves(boolean keyed) {
    fill(keyed, 4000, false);
    SplittableRandom random = new SplittableRandom(2);
    Set<Leaf> seen = new HashSet<>();
    int fronts = 0;
    for (int step = 0; step < 20_000; step++) {
      Leaf front = partition.front;
      Item next = new Item(partition.poll().key() + random.nextInt(1 << 20), step);
      partition.add(next.key(), next, null);
      fronts += partition.front == front ? 0 : 1;
      seen.add(partition.front);
    }
    assertTrue(seen.size() < fronts / 2, seen.size() + " leaves for " + fronts + " fronts");
  }

  @Test
  void aFullPartitionRefusesMore() {
    fill(true, 0, false);
    partition.size = 1 << 29;
    assertThrows(IllegalStateException.class, () -> partition.add(0, new Item(0, 0), null));
  }
}
