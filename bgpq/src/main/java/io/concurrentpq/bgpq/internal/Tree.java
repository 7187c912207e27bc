package io.concurrentpq.bgpq.internal;

import static java.util.Objects.requireNonNull;

import io.concurrentpq.bgpq.internal.kernel.BlockMerge;
import io.concurrentpq.bgpq.internal.kernel.Run;
import io.concurrentpq.bgpq.internal.kernel.SortSplit;
import io.concurrentpq.internal.Positions;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The nodes below the root, in one array for each level, so that growing and shrinking move
 * nothing.
 *
 * <p>Each child of the root is the top of a complete binary tree. New nodes go to the active one.
 * The other has the nodes that a {@link Compaction} has retired, and is empty at all other times.
 *
 * <p>The root lock guards the shape. Calls further down read it without that lock: a node that they
 * miss, or find on a dropped level, is empty, and whatever fills it comes after them.
 */
final class Tree {

  /** Inserts that have a target and have not finished. Raised under the root lock. */
  final AtomicInteger inserts = new AtomicInteger();

  /** Sift-downs that have not finished. Raised under the root lock. */
  final AtomicInteger sifts = new AtomicInteger();

  final SortSplit kernel;

  private final @Nullable Node[] @Nullable [] levels = new Node[Integer.SIZE + 2][];
  private final boolean bitReversed;

  /** The position of the active subtree's top node: 2 or 3. */
  private int activeTop = 2;

  private int activeNodes;
  private int retiredNodes;

  Tree(SortSplit kernel, boolean bitReversed) {
    this.kernel = kernel;
    this.bitReversed = bitReversed;
  }

  boolean isEmpty() {
    return activeNodes + retiredNodes == 0;
  }

  boolean hasRetired() {
    return retiredNodes > 0;
  }

  /** Retires the active subtree, and starts an empty one. No node may be retired already. */
  void retireAll() {
    retiredNodes = activeNodes;
    activeNodes = 0;
    activeTop ^= 1;
  }

  @Nullable Node find(int position) {
    int level = Positions.level(position);
    @Nullable Node[] nodes = levels[level];
    return nodes == null ? null : nodes[position - (1 << level)];
  }

  Node at(int position) {
    return requireNonNull(find(position));
  }

  /** Returns the node, locked, if it exists and holds a run that is in order with its parent's. */
  @SuppressWarnings("LockNotBeforeTry") // The caller unlocks it.
  @Nullable Node lockIfAvailable(int position) {
    Node node = find(position);
    if (node == null) {
      return null;
    }
    node.lock();
    if (node.state == Node.AVAILABLE) {
      return node;
    }
    node.unlock();
    return null;
  }

  /** Allocates the node that {@link #addTarget} adds next. */
  void reserveTarget() {
    int position = position(activeTop, activeNodes + 1);
    int level = Positions.level(position);
    @Nullable Node[] nodes = levels[level];
    if (nodes == null) {
      nodes = new Node[1 << level];
      levels[level] = nodes;
    }
    if (nodes[position - (1 << level)] == null) {
      nodes[position - (1 << level)] = new Node(position);
    }
  }

  Node addTarget() {
    Node node = at(position(activeTop, ++activeNodes));
    node.state = Node.TARGET;
    return node;
  }

  /** Takes the last node out of the tree's shape. The caller empties it. */
  Node removeLast() {
    return activeNodes > 0 ? remove(position(activeTop, activeNodes--)) : removeLastRetired();
  }

  Node removeLastRetired() {
    return remove(position(activeTop ^ 1, retiredNodes--));
  }

  /** Returns how many payloads of the active subtree's top node match. */
  int countInTopNode(LongPredicate matches) {
    Node top = lockIfAvailable(activeTop);
    if (top == null) {
      return 0;
    }
    try {
      int count = 0;
      for (int i = 0; i < Run.capacity(top.run()); i++) {
        count += matches.test(Run.payload(top.run(), i)) ? 1 : 0;
      }
      return count;
    } finally {
      top.unlock();
    }
  }

  /**
   * Sort-splits the node's run with another, so that the node keeps the smaller half, and returns
   * the run that has the larger half. If nearly every entry would cross over, the two arrays change
   * places instead.
   */
  long[] keepSmaller(Node node, long[] other, long[] scratch) {
    long[] own = node.run();
    if (kernel.inOrder(own, other)) {
      return other;
    }
    if (BlockMerge.fewCross(other, own)) {
      BlockMerge.split(other, own, scratch);
      return node.exchange(other);
    }
    kernel.split(own, other, scratch);
    return other;
  }

  /** Sort-splits two nodes. */
  void order(Node low, Node high, long[] scratch) {
    long[] larger = keepSmaller(low, high.run(), scratch);
    // Most calls leave the arrays in place, and a reference store would dirty a collector card.
    if (larger != high.run()) {
      high.exchange(larger);
    }
  }

  private Node remove(int position) {
    // One spare level stays, so that a size near a boundary does not allocate over and over.
    int deepest = 1 + Positions.level(Math.max(activeNodes, retiredNodes) + 1);
    levels[deepest + 2] = null;
    return at(position);
  }

  /**
   * Returns the position of the {@code ordinal}-th node, from 1, of the subtree under a top node.
   */
  private int position(int top, int ordinal) {
    int inSubtree = bitReversed ? Positions.bitReversed(ordinal) : ordinal;
    return inSubtree + ((top - 1) << Positions.level(ordinal));
  }
}
