package io.concurrentpq.bgpq.internal;

import io.concurrentpq.bgpq.internal.kernel.Run;
import io.concurrentpq.internal.Backoff;
import org.jspecify.annotations.Nullable;

/** Takes the tree's last batch and sifts it down from the top. Allocates nothing. */
@SuppressWarnings("LockNotBeforeTry") // Locks pass hand over hand, and nothing here can throw.
final class Deletion {
  private final Tree tree;

  Deletion(Tree tree) {
    this.tree = tree;
  }

  /**
   * Under the root lock, returns the run of a node that was just removed, or that of its insert.
   */
  long[] take(Node last) {
    last.lock();
    if (last.state == Node.TARGET) {
      last.state = Node.MARKED;
      // The inserter may already be waiting for this lock.
      last.unlock();
      int attempt = 0;
      while (last.state == Node.MARKED) {
        attempt = Backoff.pause(attempt);
      }
      return last.take();
    }
    long[] run = last.take();
    last.unlock();
    return run;
  }

  /**
   * Gives a node, which the caller holds, the smallest entries of itself and its children.
   *
   * @return the child that may now be out of order with its own children, locked, or null
   */
  @Nullable Node step(Node node, long[] scratch) {
    Node left = tree.lockIfAvailable(2 * node.position);
    Node right = tree.lockIfAvailable(2 * node.position + 1);
    Node child = left == null ? right : left;
    if (left != null && right != null) {
      child = mergeSiblings(node, left, right, scratch);
    }
    if (child == null) {
      return null;
    }
    if (tree.kernel.inOrder(node.run(), child.run())) {
      child.unlock();
      return null;
    }
    tree.order(node, child, scratch);
    return child;
  }

  /** Sifts down from a node that the caller has locked, and unlocks it. */
  void siftDown(Node start, long[] scratch) {
    Node node = start;
    while (node != null) {
      Node next = step(node, scratch);
      node.unlock();
      node = next;
    }
  }

  /** Returns the sibling left with the smaller half, and unlocks the other. */
  private Node mergeSiblings(Node parent, Node left, Node right, long[] scratch) {
    // The parent's array is in cache, so reading its length does not delay the loads below.
    int last = Run.capacity(parent.run()) - 1;
    // The larger half goes where the largest entry already is, so that subtree stays in order.
    boolean leftIsLow = left.run()[last] < right.run()[last];
    Node low = leftIsLow ? left : right;
    Node high = leftIsLow ? right : left;
    if (!tree.kernel.inOrder(parent.run(), high.run())) {
      tree.order(low, high, scratch);
    }
    high.unlock();
    return low;
  }
}
