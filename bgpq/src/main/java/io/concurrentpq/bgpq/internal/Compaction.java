package io.concurrentpq.bgpq.internal;

import io.concurrentpq.bgpq.internal.kernel.Run;

/** Rewrites the tree and the buffer in place, closing the gaps that dropped entries leave. */
final class Compaction {

  private Compaction() {}

  /** The caller holds the root lock, and the tree is still. Allocates nothing. */
  static void run(Root root, Tree tree, Deletion deletion, Rewriter rewriter, long[] scratch) {
    int capacity = Run.capacity(root.buffer());
    int nodes = tree.count();
    int filled = 0;
    int waiting = 0;
    boolean shifted = false;
    for (int i = 0; i <= nodes; i++) {
      long[] source = i < nodes ? tree.nth(i).run() : root.buffer();
      int length = i < nodes ? capacity : root.buffered();
      int kept = rewriter.filter(source, 0, length, scratch, waiting);
      shifted |= i < nodes && kept < length;
      waiting += kept;
      if (waiting >= capacity && filled < nodes) {
        Run.copy(scratch, 0, tree.nth(filled++).run(), 0, capacity);
        waiting -= capacity;
        Run.copy(scratch, capacity, scratch, 0, waiting);
      }
    }
    Run.copy(scratch, 0, root.buffer(), 0, waiting);
    root.setBuffered(waiting);
    while (tree.count() > filled) {
      tree.removeLast().take();
    }
    if (shifted) {
      heapify(tree, deletion, scratch);
    }
  }

  /** Floyd's construction, with a node for an element. */
  private static void heapify(Tree tree, Deletion deletion, long[] scratch) {
    for (int i = tree.count() - 1; i >= 0; i--) {
      Node node = tree.nth(i);
      tree.kernel.sort(node.run(), Run.capacity(node.run()), scratch);
      node.lock();
      deletion.siftDown(node, scratch);
    }
  }
}
