package io.concurrentpq.examples.knapsack;

import java.util.Map;
import java.util.TreeMap;

/** The nodes of one level that no other dominates: the more room one has, the less value. */
final class Frontier {
  private final TreeMap<Long, Packing> byRoom = new TreeMap<>();

  /**
   * Returns false if the node is dominated. Otherwise keeps it, and marks those that it dominates.
   */
  synchronized boolean admit(Packing node) {
    Map.Entry<Long, Packing> roomier = byRoom.ceilingEntry(node.room);
    if (roomier != null && roomier.getValue().value >= node.value) {
      return false;
    }
    for (var tighter = byRoom.floorEntry(node.room);
        tighter != null && tighter.getValue().value <= node.value;
        tighter = byRoom.floorEntry(node.room)) {
      tighter.getValue().dominated = true;
      byRoom.remove(tighter.getKey());
    }
    byRoom.put(node.room, node);
    return true;
  }

  /** Forgets the nodes that cannot beat this value, as nor can any that they dominate. */
  synchronized int purge(long best) {
    byRoom.values().removeIf(node -> node.bound <= best);
    return byRoom.size();
  }
}
