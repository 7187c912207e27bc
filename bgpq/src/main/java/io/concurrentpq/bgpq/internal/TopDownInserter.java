package io.concurrentpq.bgpq.internal;

import io.concurrentpq.bgpq.internal.kernel.Run;
import io.concurrentpq.internal.Positions;

/**
 * Carries a batch from the root to its target, leaving the smaller half of a sort-split in each
 * node on the way. Lock coupling keeps calls in the order in which they held the root, so a later
 * refill finds this batch's smallest entries already in the root's child.
 */
final class TopDownInserter implements Inserter {
  private final Tree tree;

  TopDownInserter(Tree tree) {
    this.tree = tree;
  }

  @Override
  public void begin(Node target) {
    onPath(target, 1).lock();
  }

  @Override
  public void finish(Node target, long[] batch, long[] scratch) {
    tree.kernel.sort(batch, Run.capacity(batch), scratch);
    long[] carried = batch;
    Node node = onPath(target, 1);
    for (int level = 2; node != target; level++) {
      carried = tree.keepSmaller(node, carried, scratch);
      if (target.state == Node.MARKED) {
        break;
      }
      Node next = onPath(target, level);
      next.lock();
      node.unlock();
      node = next;
    }
    // A delete marks under the target's lock, so if we hold that lock this reading is final.
    boolean handOff = target.state == Node.MARKED;
    // A batch handed off has skipped part of its path: as EMPTY, sift-downs leave it alone.
    target.fill(carried, handOff ? Node.EMPTY : Node.AVAILABLE);
    node.unlock();
  }

  @Override
  public void awaitBatchesInFlight() {}

  private Node onPath(Node target, int level) {
    return tree.at(target.position >> (Positions.level(target.position) - level));
  }
}
