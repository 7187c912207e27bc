package io.concurrentpq.bgpq.internal;

import io.concurrentpq.bgpq.internal.kernel.Run;
import io.concurrentpq.internal.Backoff;
import io.concurrentpq.internal.Positions;

/**
 * Puts a batch in its target and climbs until it is in order with the parent. Targets are
 * bit-reversed, so consecutive climbers share only the top of the tree.
 *
 * <p>Climbers run beside each other but never beside a sift-down, which departs from the paper. A
 * batch holds entries whose inserts have long returned, so a refill that overtook a climber would
 * pass them over. A refill therefore waits for the climbers, and a climber for earlier sift-downs.
 */
final class BottomUpInserter implements Inserter {
  private final Tree tree;

  BottomUpInserter(Tree tree) {
    this.tree = tree;
  }

  @Override
  public void begin(Node target) {}

  @Override
  public void finish(Node target, long[] batch, long[] scratch) {
    tree.kernel.sort(batch, Run.capacity(batch), scratch);
    Backoff.awaitZero(tree.sifts);
    target.fill(batch, Node.CLIMBING);
    Node node = target;
    // The climb ends below the root, whose entries all precede those of the buffer.
    while (Positions.level(node.position) > 1) {
      Node parent = tree.at(node.position / 2);
      lockWhenSettled(parent);
      if (tree.kernel.inOrder(parent.run(), node.run())) {
        parent.unlock();
        break;
      }
      // A climbing node belongs to its climber, so it needs no lock.
      tree.order(parent, node, scratch);
      parent.state = Node.CLIMBING;
      node.state = Node.AVAILABLE;
      parent.unlock();
      node = parent;
    }
    node.state = Node.AVAILABLE;
  }

  @Override
  public void awaitBatchesInFlight() {
    Backoff.awaitZero(tree.inserts);
  }

  /** A parent that still climbs may yet receive larger entries, so it is no place to stop. */
  private static void lockWhenSettled(Node parent) {
    for (int attempt = 0; ; attempt = Backoff.pause(attempt)) {
      if (parent.state == Node.AVAILABLE && parent.tryLock()) {
        if (parent.state == Node.AVAILABLE) {
          return;
        }
        parent.unlock();
      }
    }
  }
}
