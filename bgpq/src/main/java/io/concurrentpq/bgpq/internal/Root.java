package io.concurrentpq.bgpq.internal;

import io.concurrentpq.bgpq.internal.kernel.BlockMerge;
import io.concurrentpq.bgpq.internal.kernel.Run;
import io.concurrentpq.bgpq.internal.kernel.SortSplit;

/**
 * The root and its partial buffer, guarded by the root lock.
 *
 * <p>The root is a sorted run with a moving head, and no entry elsewhere precedes any of its
 * entries. It may be empty while the heap is not. The buffer holds up to k entries in any order.
 * The root has room for 2k, so that it can take new smallest keys, or a whole buffer, without
 * shifting each time.
 */
final class Root {

  /** Up to this distance, shifting entry by entry beats a binary search and a block copy. */
  private static final int SHORT_SHIFT = 16;

  /** Until the heap first outgrows this, it has a short root and no buffer. */
  private static final int STARTER = 16;

  private final SortSplit kernel;
  private final int nodeCapacity;
  private final int starter;
  private long[] run;
  private int head;
  private int tail;

  /**
   * From this size on, a new entry pushes out the largest. It is small until the first refill,
   * because a short root lets most keys of a filling heap go straight to the buffer.
   */
  private int limit;

  private long[] buffer;
  private int buffered;

  Root(SortSplit kernel, int nodeCapacity) {
    this.kernel = kernel;
    this.nodeCapacity = nodeCapacity;
    this.starter = Math.min(nodeCapacity, STARTER);
    this.run = Run.allocate(2 * starter);
    this.buffer = Run.allocate(nodeCapacity > STARTER ? 0 : nodeCapacity);
  }

  int size() {
    return tail - head;
  }

  long key(int rank) {
    return run[head + rank];
  }

  long payload(int rank) {
    return Run.payload(run, head + rank);
  }

  void dropFirst() {
    head++;
  }

  boolean hasRoom() {
    return buffer.length == 0 ? size() < STARTER : buffered < nodeCapacity;
  }

  /** Gives the root and the buffer their full size. Returns false if they have it already. */
  boolean grow() {
    if (buffer.length > 0) {
      return false;
    }
    long[] longer = Run.allocate(2 * nodeCapacity);
    Run.copy(run, head, longer, head, size());
    buffer = Run.allocate(nodeCapacity);
    run = longer;
    return true;
  }

  /**
   * Adds an entry.
   *
   * @param heapSize the number of entries in the whole heap
   */
  void add(long key, long payload, int heapSize) {
    int size = size();
    if (size > 0 && key < run[tail - 1]) {
      if (size >= limit) {
        Run.move(run, tail - 1, buffer, buffered);
        tail--;
        buffered++;
      }
      shiftIn(key, payload);
    } else if (size == heapSize && size < starter) {
      limit = starter;
      if (tail == Run.capacity(run)) {
        centre();
      }
      Run.set(run, tail, key, payload);
      tail++;
    } else {
      Run.set(buffer, buffered, key, payload);
      buffered++;
    }
  }

  /** Returns the full buffer, and goes on with the given run as an empty one. */
  long[] swapBuffer(long[] empty) {
    long[] full = buffer;
    buffer = empty;
    buffered = 0;
    return full;
  }

  /** Fills the empty root from the buffer, when there is no tree. */
  void refillFromBuffer() {
    kernel.sort(buffer, buffered, run);
    tail = Run.capacity(run);
    head = tail - buffered;
    limit = Math.max(limit, buffered);
    Run.copy(buffer, 0, run, head, buffered);
    buffered = 0;
  }

  /**
   * Fills the empty root with the tree's k smallest entries and the buffered ones that belong among
   * them. Those are usually few, so the buffer as a whole is not sorted.
   */
  void refill(long[] smallest, long[] scratch) {
    int early = 0;
    for (int i = buffered - 1; i >= 0; i--) {
      if (buffer[i] < smallest[nodeCapacity - 1]) {
        Run.move(buffer, i, scratch, early++);
        Run.move(buffer, --buffered, buffer, i);
      }
    }
    kernel.sort(scratch, early, run);
    tail = Run.capacity(run);
    head = tail - nodeCapacity - early;
    limit = nodeCapacity;
    Run.copy(smallest, 0, run, head + early, nodeCapacity);
    BlockMerge.growFront(run, head + early, scratch, early);
  }

  /** Applies the rewriter to the root, but not the buffer. */
  void rewrite(Rewriter rewriter) {
    tail = head + rewriter.filter(run, head, tail, run, head);
  }

  long[] buffer() {
    return buffer;
  }

  int buffered() {
    return buffered;
  }

  void setBuffered(int count) {
    buffered = count;
  }

  private void shiftIn(long key, long payload) {
    if (head == 0) {
      centre();
    }
    long[] run = this.run;
    int half = Run.capacity(run);
    int next = head;
    // Searches that meet the smallest key again and again need not shift past its equals.
    if (key > run[head]) {
      if (size() > SHORT_SHIFT && run[head + SHORT_SHIFT] <= key) {
        next = BlockMerge.firstAbove(run, head, tail, key);
        Run.copy(run, head, run, head - 1, next - head);
      }
      for (; next < tail && run[next] <= key; next++) {
        run[next - 1] = run[next];
        run[half + next - 1] = run[half + next];
      }
    }
    run[next - 1] = key;
    run[half + next - 1] = payload;
    head--;
  }

  private void centre() {
    int size = size();
    int start = (Run.capacity(run) - size + 1) / 2;
    Run.copy(run, head, run, start, size);
    head = start;
    tail = start + size;
  }
}
