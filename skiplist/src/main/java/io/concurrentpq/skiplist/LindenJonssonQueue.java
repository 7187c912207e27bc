package io.concurrentpq.skiplist;

import io.concurrentpq.ConcurrentPQ;
import io.concurrentpq.Consistency;
import io.concurrentpq.Entry;
import io.concurrentpq.internal.Backoff;
import io.concurrentpq.internal.Checks;
import io.concurrentpq.internal.StackCheck;
import io.concurrentpq.internal.ThreadCells;
import io.concurrentpq.skiplist.PrefixNode.Mark;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * A lock-free priority queue with exact order, based on a skip list. It implements the algorithm of
 * Lindén and Jonsson (2013), in which a removal usually just marks the first node, and marked nodes
 * are unlinked in batches.
 *
 * <pre>{@code
 * ConcurrentPQ<String> queue = LindenJonssonQueue.create();
 * queue.insert(20, "report");
 * queue.insert(10, "alert");
 * Entry<String> first = queue.deleteMin(); // key 10, value "alert"
 * }</pre>
 *
 * <p>The queue is thread-safe and {@linkplain Consistency#LINEARIZABLE linearizable}, except that
 * {@link #size} is an estimate while other threads are changing it. Entries with equal keys are
 * removed in the order of their insertion. The memory consistency effects are those of {@link
 * ConcurrentPQ}.
 *
 * <p>An insertion takes expected O(log n) time, and a removal takes amortised O(1) time. The
 * maximum size is 2<sup>29</sup> entries. Only a sample of insertions checks the size, so the queue
 * may accept a few thousand more.
 *
 * @param <V> the type of the values
 */
public final class LindenJonssonQueue<V> implements ConcurrentPQ<V> {
  /*
   *   head =x=> deleted =x=> deleted ---> live ---> live        =x=> is a marked bottom link
   *
   * A mark on a bottom link says that the node it leads to is deleted. Inserts need an unmarked link,
   * so the deleted nodes are a prefix. An insert takes effect when it links the bottom level, a delete
   * when it marks the first unmarked link, and a peek or an empty delete when it reads that link.
   *
   * A delete that finds the prefix long cuts it off in three steps:
   * 1. It swings the head's bottom link forward, but not past a node that is still being built.
   * 2. It moves the head's upper links past the deleted nodes, top level first.
   * 3. It severs the links of what it cut off. Otherwise one dead node in the old generation would keep
   *    all later ones alive. A thread that ends up on a severed node starts again at the head.
   */

  private static final int LEVELS = 16;

  /**
   * How long to spin after a failed CAS, so that the winner keeps the cache lines until it ends.
   */
  private static final int HINTS_AFTER_LOSING = 32;

  final PrefixNode<V> head = new PrefixNode<>(0, null, LEVELS);

  /** By level. The bottom level, 0, has no index node. */
  final IndexNode<V>[] headIndexes = IndexNode.array(LEVELS);

  private final ThreadCells cells = new ThreadCells(ThreadCells.defaultThreads());
  private final EntryCount entryCount = new EntryCount(cells);

  /** No tower is higher, so searches start here. */
  private final AtomicInteger tallest = new AtomicInteger(1);

  private final int prefixBound;

  private LindenJonssonQueue(int prefixBound) {
    this.prefixBound = prefixBound;
    int level = LEVELS;
    for (IndexNode<V> index = head.top; index != null; index = index.below) {
      headIndexes[--level] = index;
    }
  }

  /**
   * Creates an empty queue with the default settings.
   *
   * @param <V> the type of the values
   * @return the new queue
   */
  public static <V> LindenJonssonQueue<V> create() {
    return builder().build();
  }

  /** {@return a new builder with the default settings} */
  public static Builder builder() {
    return new Builder();
  }

  @Override
  public void insert(long key, V value) {
    StackCheck.ensureRoom();
    Checks.value(key, value);
    int cell = cells.mine();
    entryCount.admit(cell);
    // A quarter of each level reaches the next.
    int height = 1 + Integer.numberOfTrailingZeros(cells.random(cell) | 1 << (2 * LEVELS - 2)) / 2;
    if (height > tallest.get()) {
      tallest.accumulateAndGet(height, Math::max);
    }
    PrefixNode<V> node = new PrefixNode<>(key, value, height);
    IndexNode<V>[] before = height == 1 ? null : IndexNode.array(height);
    for (boolean retry = false; !linkBottom(node, descend(node, before, retry)); retry = true) {
      Backoff.spin(HINTS_AFTER_LOSING);
    }
    entryCount.add(cell, 1);
    if (node.top != null && before != null) {
      try {
        buildTower(node.top, height - 1, before);
        node.finishBuilding();
      } catch (OutOfMemoryError e) {
        // The entry is in, with a lower tower. A node that stayed unfinished would stop every cut.
        node.building = false;
      }
    }
  }

  @Override
  public @Nullable Entry<V> deleteMin() {
    StackCheck.ensureRoom();
    restart:
    while (true) {
      Object first = head.bottom();
      Object link = first;
      PrefixNode<V> node = head;
      PrefixNode<V> unfinished = null;
      for (int prefix = 0; ; link = node.bottom()) {
        if (link == Mark.SEVERED) {
          continue restart;
        }
        PrefixNode<V> next = PrefixNode.target(link);
        if (next == null) {
          return null;
        }
        if (link instanceof Mark) {
          node = next;
          prefix++;
          if (node.isBuilding() && unfinished == null) {
            unfinished = node;
          }
          continue;
        }
        Entry<V> entry = next.entry();
        if (entry != null && node.casBottom(next, next.mark)) {
          entryCount.add(cells.mine(), -1);
          try {
            // After the count, whose fence would otherwise wait for these stores to own their
            // lines.
            next.retire();
            if (prefix >= prefixBound) {
              cutPrefix(first, (unfinished == null ? next : unfinished).mark);
            }
          } catch (OutOfMemoryError e) {
            // The entry must reach the caller. To the others, this thread has merely stalled.
          }
          return entry;
        }
        Backoff.spin(HINTS_AFTER_LOSING);
      }
    }
  }

  @Override
  public @Nullable Entry<V> peek() {
    PrefixNode<V> node = head;
    while (true) {
      Object link = node.bottom();
      PrefixNode<V> next = link == Mark.SEVERED ? head : PrefixNode.target(link);
      if (next == null) {
        return null;
      } else if (link instanceof Mark) {
        node = next;
      } else {
        Entry<V> entry = next.entry();
        if (entry != null) {
          return entry;
        }
      }
    }
  }

  @Override
  public int size() {
    return entryCount.size();
  }

  @Override
  public Consistency consistency() {
    return Consistency.LINEARIZABLE;
  }

  /**
   * Searches the upper levels, and returns a node that comes before the new one's position. On each
   * of the new node's levels it records the predecessor, and points the node at the successor.
   *
   * <p>A deleted node that dropped out of one level can escape {@link #forgetSuccessor} and stay
   * linked on a higher one, behind a live node. Once it is severed, every search that came that way
   * would start again for ever, so a {@code retry} drops such links.
   */
  private PrefixNode<V> descend(
      PrefixNode<V> node, IndexNode<V> @Nullable [] before, boolean retry) {
    long key = node.key;
    IndexNode<V> own = node.top;
    PrefixNode<V> start = head;
    int level = tallest.get() - 1;
    for (IndexNode<V> at = headIndexes[level]; at != null; at = at.below, level--) {
      IndexNode<V> next = at.next();
      for (; next != null && next.key() <= key; next = at.next()) {
        if (retry && next.node.isSevered()) {
          at.casNext(next, null);
        } else {
          at = next;
        }
      }
      if (own != null && before != null && level < before.length) {
        before[level] = at;
        own.setNext(next);
        own = own.below;
      }
      start = at.node;
    }
    return start;
  }

  /**
   * Walks on to the node's position and links it there. Returns false if it must be tried again.
   */
  private boolean linkBottom(PrefixNode<V> node, PrefixNode<V> start) {
    PrefixNode<V> at = start;
    Object link = at.bottom();
    for (; link instanceof Mark; link = at.bottom()) {
      at = PrefixNode.target(link);
      if (at == null) {
        return false;
      }
      forgetSuccessor(node, at);
    }
    long key = node.key;
    while (link instanceof PrefixNode<?> next && next.key <= key) {
      at = PrefixNode.cast(next);
      link = at.bottom();
    }
    node.initBottom(link);
    // A mark here means that deletes have overtaken us.
    return !(link instanceof Mark) && at.casBottom(link, node);
  }

  /**
   * A deleted node looks live from above until it has retired, so it may have been taken for a
   * successor though the new node goes after it. Upper links must lead forward, so the tower ends
   * below that level, which a link to itself denotes.
   */
  private static <V> void forgetSuccessor(PrefixNode<V> node, PrefixNode<V> deleted) {
    for (IndexNode<V> index = node.top; index != null; index = index.below) {
      IndexNode<V> next = index.next();
      if (next != null && next.node == deleted) {
        index.setNext(index);
      }
    }
  }

  /**
   * Links the index nodes up to this one, lowest first, and returns whether it linked them all. A
   * tower that loses a race just stays lower, which costs a search a step or two.
   */
  private static <V> boolean buildTower(IndexNode<V> index, int level, IndexNode<V>[] before) {
    if (index.below != null && !buildTower(index.below, level - 1, before)) {
      return false;
    }
    IndexNode<V> next = index.next();
    return next != index
        && !index.node.isInsidePrefix()
        && (next == null || !next.node.isInsidePrefix())
        && before[level].casNext(next, index);
  }

  private void cutPrefix(@Nullable Object first, Mark newFirst) {
    PrefixNode<V> node = PrefixNode.target(first);
    if (node == newFirst.next || !head.casBottom(first, newFirst)) {
      return;
    }
    // Every level, not only those of our nodes: a stalled earlier cut may still lead searches here.
    for (int level = tallest.get() - 1; level > 0; level--) {
      advanceHead(headIndexes[level]);
    }
    while (node != null && node != newFirst.next) {
      PrefixNode<V> next = PrefixNode.target(node.bottom());
      node.sever();
      node = next;
    }
  }

  /**
   * A severed node reads as the level's end, but its cutter moved the head first, so the CAS fails.
   */
  private static <V> void advanceHead(IndexNode<V> headIndex) {
    while (true) {
      IndexNode<V> first = headIndex.next();
      IndexNode<V> next = first;
      while (next != null && next.node.isInsidePrefix()) {
        next = next.next();
      }
      if (next == first || headIndex.casNext(first, next)) {
        return;
      }
    }
  }

  /**
   * A builder of {@link LindenJonssonQueue} instances. A builder may be reused, but is not
   * thread-safe.
   */
  public static final class Builder {
    private int prefixBound = Math.min(4 * ThreadCells.defaultThreads(), 32);

    private Builder() {}

    /**
     * Sets how many removed nodes may accumulate at the front of the list before they are unlinked.
     * A larger number means fewer contended writes to the head of the list, but more nodes for each
     * removal to skip. The default is four times the number of available processors, up to 32.
     *
     * @param nodes the number of removed nodes
     * @return this builder
     * @throws IllegalArgumentException if {@code nodes} is less than 1 or greater than 4,096
     */
    public Builder prefixBound(int nodes) {
      prefixBound = Checks.between("prefixBound", nodes, 1, 4096);
      return this;
    }

    /**
     * Creates an empty queue with this builder's settings.
     *
     * @param <V> the type of the values
     * @return the new queue
     */
    public <V> LindenJonssonQueue<V> build() {
      return new LindenJonssonQueue<>(prefixBound);
    }
  }
}
