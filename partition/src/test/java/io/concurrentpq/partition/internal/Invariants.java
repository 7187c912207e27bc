package io.concurrentpq.partition.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.partition.internal.directory.LeafIndex;
import io.concurrentpq.partition.internal.directory.LeafTable;

/** What holds of a partition between calls. */
final class Invariants {

  private Invariants() {}

  static void check(Partition<?> partition, boolean hintsAreExact) {
    int size = 0;
    int nodes = 0;
    for (Leaf page : partition.pages()) {
      assertSame(page, partition.store.table.at(LeafTable.position(page, 0)));
      int live = 0;
      for (int i = 0; i < page.items.length; i++) {
        assertTrue(i < page.count || page.items[i] == null);
        live += page.items[i] == null ? 0 : 1;
        if (page.items[i] instanceof Node<?> node) {
          nodes++;
          assertTrue(node.isQueued());
          assertTrue(!hintsAreExact || node.hint == PositionHints.of(page, i), "a stale hint");
        }
      }
      assertEquals(live, page.live());
      assertTrue(!hintsAreExact || !page.ranked || page.dead <= live, "mostly dead");
      size += live;
    }
    assertEquals(partition.pages().length, partition.store.table.count, "a leaf was left behind");
    assertEquals(size, partition.size());
    assertEquals(nodes, partition.nodes);
    LeafIndex<Leaf> index = partition.store.index;
    for (int rank = 0; rank < index.values.length; rank++) {
      if (rank < index.count && partition instanceof ComparingPartition<?>) {
        assertSame(partition.valueOf(index.leaves[rank].items[0]), index.values[rank]);
      } else {
        assertNull(index.values[rank]);
      }
    }
  }
}
