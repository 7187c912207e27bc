package io.concurrentpq.bgpq.internal;

import io.concurrentpq.bgpq.internal.kernel.BlockMerge;
import io.concurrentpq.bgpq.internal.kernel.Run;
import io.concurrentpq.bgpq.internal.kernel.SortSplit;

/**
 * The root and its partial buffer, guarded by the root lock.
 *
 * <p>The root is a sorted run with a moving head, and no entry in the tree precedes any of its
 * entries. It may be empty while the heap is not. The buffer holds up to k entries in any order.
 * The root's array has room for 2k, so that its head can move back for new smallest keys.
 *
 * <pre>
 *   head           fence          tail
 *    |    ready      |  unsettled  |
 * </pre>
 *
 * <p>A new entry that belongs near the head is shifted in. One that belongs deep in the root goes
 * to the buffer instead, and the entries that it may precede are then unsettled. One sort-split of
 * the root and the buffer {@linkplain #settle settles} them all.
 */
final class Root {

  /** Beyond this distance, shifting in one entry costs more than its share of a settling. */
  private static final int LONGEST_SHIFT = 384;

  /** Until the heap first outgrows this, it has a short root and no buffer. */
  private static final int STARTER = 16;

  private final SortSplit kernel;
  private final int nodeCapacity;
  private final int starter;
  private final int longestShift;
  private long[] run;
  private int head;
  private int fence;
  private int tail;

  /**
   * From this size on, a new entry evicts the largest to the buffer. It is small until the first
   * refill, because a short root lets most keys of a filling heap go straight to the buffer.
   */
  private int limit;

  private long[] buffer;
  private int buffered;

  Root(SortSplit kernel, int nodeCapacity) {
    this.kernel = kernel;
    this.nodeCapacity = nodeCapacity;
    this.starter = Math.min(nodeCapacity, STARTER);
    this.longestShift = Math.min(nodeCapacity, LONGEST_SHIFT);
    this.run = Run.allocate(2 * starter);
    this.buffer = Run.allocate(nodeCapacity > STARTER ? 0 : nodeCapacity);
  }

  /** Returns how many entries at the head are known to be the heap's smallest. */
  int ready() {
    return fence - head;
  }

  boolean isSettled() {
    return fence == tail;
  }

  long key(int rank) {
    return run[head + rank];
  }

  long payload(int rank) {
    return Run.payload(run, head + rank);
  }

  void copyFirst(long[] keys, long[] payloads, int offset, int count) {
    System.arraycopy(run, head, keys, offset, count);
    System.arraycopy(run, Run.capacity(run) + head, payloads, offset, count);
  }

  void drop(int count) {
    head += count;
  }

  boolean hasRoom() {
    return buffer.length == 0 ? size() < STARTER : buffered < Run.capacity(buffer);
  }

  /** Enlarges the root and the buffer. Returns false if they have their full size already. */
  boolean grow() {
    int capacity = Run.capacity(buffer);
    if (capacity == nodeCapacity) {
      return false;
    }
    resize(Math.min(nodeCapacity, 4 * Math.max(capacity, STARTER)));
    return true;
  }

  /** Gives the root and the buffer their full size, which they need once there is a tree. */
  void growFully() {
    if (Run.capacity(buffer) < nodeCapacity) {
      resize(nodeCapacity);
    }
  }

  /**
   * Adds an entry.
   *
   * @param heapSize the number of entries in the whole heap
   */
  void add(long key, long payload, int heapSize) {
    int size = size();
    if (size > 0 && key < run[tail - 1]) {
      addBeforeLargest(key, payload);
    } else if (size == heapSize && size < starter) {
      limit = starter;
      if (tail == Run.capacity(run)) {
        centre();
      }
      Run.set(run, tail, key, payload);
      fence = ++tail;
    } else {
      Run.set(buffer, buffered++, key, payload);
    }
  }

  /**
   * Adds entries from the start of the range, and returns how many. Those that belong in the buffer
   * are copied there together.
   */
  int addSome(long[] keys, long[] payloads, int start, int end, int heapSize) {
    long largest = size() > 0 ? run[tail - 1] : Long.MIN_VALUE;
    int most = Math.min(end - start, Run.capacity(buffer) - buffered);
    int count = 0;
    while (count < most && keys[start + count] >= largest) {
      count++;
    }
    if (count <= 1) {
      add(keys[start], payloads[start], heapSize);
      return 1;
    }
    System.arraycopy(keys, start, buffer, buffered, count);
    System.arraycopy(payloads, start, buffer, Run.capacity(buffer) + buffered, count);
    buffered += count;
    return count;
  }

  /** Sort-splits the root, which keeps its size, with the first entries of a sorted run. */
  void keepSmallest(long[] other, int count, long[] scratch) {
    BlockMerge.split(run, head, tail, other, count, scratch);
  }

  /** Sort-splits the root with the buffer, so that both keep their sizes. */
  void settle(long[] scratch) {
    keepSmallest(buffer, sortEarly(scratch), scratch);
    fence = tail;
  }

  /**
   * Settles the root for deletes. If there is room before the head, the root takes the buffer's
   * early entries and evicts none, which would only have to be sorted again.
   */
  void settleAndGrow(long[] scratch) {
    int early = sortEarly(scratch);
    if (early > head) {
      keepSmallest(buffer, early, scratch);
    } else {
      BlockMerge.growFront(run, head, tail, buffer, early);
      head -= early;
      int moved = Math.min(early, buffered - early);
      Run.copy(buffer, buffered - moved, buffer, 0, moved);
      buffered -= early;
    }
    fence = tail;
  }

  /**
   * Moves the last of a run's {@code count} entries to the buffer until that is full, and returns
   * how many are left. None of them may precede an entry in the root.
   */
  int fillBufferFrom(long[] other, int count) {
    int moved = Math.min(count, nodeCapacity - buffered);
    Run.copy(other, count - moved, buffer, buffered, moved);
    buffered += moved;
    return count - moved;
  }

  /**
   * Returns the full buffer of a settled root, and goes on with the given run, which has {@code
   * count} entries.
   */
  long[] swapBuffer(long[] next, int count) {
    long[] full = buffer;
    buffer = next;
    buffered = count;
    return full;
  }

  /** Fills the empty root from the buffer, when there is no tree. */
  void refillFromBuffer() {
    kernel.sort(buffer, buffered, run);
    fill(buffer, buffered);
    buffered = 0;
  }

  /** Fills the empty root with the tree's k smallest entries and the buffered ones among them. */
  void refill(long[] smallest, long[] scratch) {
    fill(smallest, nodeCapacity);
    settleAndGrow(scratch);
  }

  /** Rewrites a settled root and its buffer, and returns how many entries were dropped. */
  int rewrite(Rewriter rewriter) {
    int before = size() + buffered;
    tail = head + rewriter.filter(run, head, tail);
    fence = tail;
    buffered = rewriter.filter(buffer, 0, buffered);
    return before - size() - buffered;
  }

  private int size() {
    return tail - head;
  }

  private void fill(long[] sorted, int count) {
    tail = Run.capacity(run);
    fence = tail;
    head = tail - count;
    limit = Math.max(limit, count);
    Run.copy(sorted, 0, run, head, count);
  }

  /**
   * Sorts the buffered entries that precede the root's largest to the start of the buffer, and
   * returns how many they are. They are usually few, so the buffer as a whole is not sorted.
   */
  private int sortEarly(long[] scratch) {
    long largest = run[tail - 1];
    int early = 0;
    for (int i = 0; i < buffered; i++) {
      scratch[early] = i;
      early += buffer[i] < largest ? 1 : 0;
    }
    for (int i = 0; i < early; i++) {
      Run.swap(buffer, i, (int) scratch[i]);
    }
    kernel.sort(buffer, early, scratch);
    return early;
  }

  private void addBeforeLargest(long key, long payload) {
    int reach = Math.min(fence, head + longestShift);
    if (reach == head || key >= run[reach - 1]) {
      fence = reach;
      Run.set(buffer, buffered++, key, payload);
      return;
    }
    if (size() >= limit) {
      Run.move(run, --tail, buffer, buffered++);
      fence = Math.min(fence, tail);
    }
    if (head == 0) {
      centre();
    }
    int index = BlockMerge.moveDownBelow(run, head, Math.min(fence, head + longestShift), key, 1);
    Run.set(run, index - 1, key, payload);
    head--;
  }

  private void centre() {
    int distance = (Run.capacity(run) - size() + 1) / 2 - head;
    Run.copy(run, head, run, head + distance, size());
    head += distance;
    fence += distance;
    tail += distance;
  }

  private void resize(int bufferCapacity) {
    long[] longerRun = Run.allocate(2 * bufferCapacity);
    long[] longerBuffer = Run.allocate(bufferCapacity);
    Run.copy(run, head, longerRun, head, size());
    Run.copy(buffer, 0, longerBuffer, 0, buffered);
    run = longerRun;
    buffer = longerBuffer;
  }
}
