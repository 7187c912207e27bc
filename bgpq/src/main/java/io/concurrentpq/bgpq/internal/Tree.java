package io.concurrentpq.bgpq.internal;

import static java.util.Objects.requireNonNull;

import io.concurrentpq.bgpq.internal.kernel.BlockMerge;
import io.concurrentpq.bgpq.internal.kernel.SortSplit;
import io.concurrentpq.internal.Backoff;
import io.concurrentpq.internal.Positions;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * The nodes below the root, in one array per level, so that growing and shrinking move nothing.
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

  private final @Nullable Node[] @Nullable [] levels = new Node[Integer.SIZE][];
  private final boolean bitReversed;
  private int count;

  Tree(SortSplit kernel, boolean bitReversed) {
    this.kernel = kernel;
    this.bitReversed = bitReversed;
  }

  int count() {
    return count;
  }

  @Nullable Node find(int position) {
    int level = Positions.level(position);
    @Nullable Node[] nodes = levels[level];
    return nodes == null ? null : nodes[position - (1 << level)];
  }

  Node at(int position) {
    return requireNonNull(find(position));
  }

  /** Returns the node that was added {@code index}-th, from 0. */
  Node nth(int index) {
    return at(position(index));
  }

  /** Adds a node as a target. If an allocation fails, the tree is as it was. */
  Node addTarget() {
    int position = position(count);
    int level = Positions.level(position);
    @Nullable Node[] nodes = levels[level];
    if (nodes == null) {
      nodes = new Node[1 << level];
      levels[level] = nodes;
    }
    Node node = nodes[position - (1 << level)];
    if (node == null) {
      node = new Node(position);
      nodes[position - (1 << level)] = node;
    }
    node.state = Node.TARGET;
    count++;
    return node;
  }

  /** Takes the last node out of the count. The caller empties it. */
  Node removeLast() {
    Node last = nth(--count);
    // One spare level stays, so that a size near a boundary does not allocate over and over.
    levels[Positions.level(last.position) + 2] = null;
    return last;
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

  /** Waits for every call in the tree to finish. The root lock keeps new ones out. */
  void awaitStill() {
    Backoff.awaitZero(inserts);
    Backoff.awaitZero(sifts);
  }

  private int position(int index) {
    return bitReversed ? Positions.bitReversed(index + 2) : index + 2;
  }
}
