package io.concurrentpq.skiplist;

import io.concurrentpq.ConcurrentPQ;
import io.concurrentpq.Consistency;
import io.concurrentpq.Entry;
import io.concurrentpq.internal.Backoff;
import io.concurrentpq.internal.Checks;
import io.concurrentpq.internal.Seats;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * A lock-free, linearizable skip-list queue whose deletes mostly write a single word (Lindén and
 * Jonsson, 2013). Equal keys leave in the order of their insertion.
 *
 * <p>An insert takes expected O(log n) time and a delete amortised O(1). The limit is
 * 2<sup>29</sup> entries; it is checked by sampling, so a few thousand more may get in.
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
   *    all later ones alive. A thread that meets a severed link starts again at the head.
   */

  private static final int LEVELS = 16;
  private static final Node.Mark SEVERED = new Node.Mark(null);

  /** After a lost race, leaves the winner the cache lines for a few more calls. */
  private static final int HINTS_AFTER_LOSING = 256;

  final Node<V> head = new Node<>(0, 0, null, LEVELS);
  private final Seats seats = new Seats(Seats.defaultThreads());
  private final Census census = new Census(seats);

  /** No tower is higher, so searches start here. */
  private final AtomicInteger tallest = new AtomicInteger(1);

  private final int prefixBound;

  private LindenJonssonQueue(int prefixBound) {
    this.prefixBound = prefixBound;
  }

  /** Returns an empty queue with the default settings. */
  public static <V> LindenJonssonQueue<V> create() {
    return builder().build();
  }

  /** Returns a builder with the default settings. */
  public static Builder builder() {
    return new Builder();
  }

  @Override
  public void insert(long key, V value) {
    Checks.value(key, value);
    int seat = seats.mine();
    census.admit(seat);
    // A quarter of each level reaches the next.
    int height = 1 + Integer.numberOfTrailingZeros(seats.random(seat) | 1 << (2 * LEVELS - 2)) / 2;
    if (height > tallest.get()) {
      tallest.accumulateAndGet(height, Math::max);
    }
    Node<V> node = new Node<>(key, 0, value, height);
    Node<V>[] before = Node.array(height);
    while (!(locate(node, before) && before[0].casLink(0, node.link(0), node))) {
      Backoff.spin(HINTS_AFTER_LOSING);
    }
    census.add(seat, 1);
    if (height > 1) {
      buildTower(node, before);
    }
  }

  @Override
  public @Nullable Entry<V> deleteMin() {
    restart:
    while (true) {
      Object first = head.link(0);
      Object link = first;
      Node<V> node = head;
      Node<V> unfinished = null;
      for (int prefix = 0; ; link = node.link(0)) {
        if (link == SEVERED) {
          continue restart;
        }
        Node<V> next = Node.target(link);
        if (next == null) {
          return null;
        }
        if (link instanceof Node.Mark) {
          node = next;
          prefix++;
          if (unfinished == null && node.height() > 1 && !node.built) {
            unfinished = node;
          }
          continue;
        }
        Entry<V> entry = next.entry();
        Node.Mark newFirst =
            prefix < prefixBound ? null : new Node.Mark(unfinished == null ? next : unfinished);
        if (entry != null && node.casLink(0, next, new Node.Mark(next))) {
          next.clearValue();
          census.add(seats.mine(), -1);
          if (newFirst != null) {
            cutPrefix(first, newFirst);
          }
          return entry;
        }
        Backoff.spin(HINTS_AFTER_LOSING);
      }
    }
  }

  @Override
  public @Nullable Entry<V> peek() {
    Node<V> node = head;
    while (true) {
      Object link = node.link(0);
      Node<V> next = link == SEVERED ? head : Node.target(link);
      if (next == null) {
        return null;
      } else if (link instanceof Node.Mark) {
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
    return census.size();
  }

  @Override
  public Consistency consistency() {
    return Consistency.LINEARIZABLE;
  }

  /**
   * Finds the node's predecessor on each of its levels, and points its links at the successors.
   * Returns false if it must be tried again.
   */
  private boolean locate(Node<V> node, Node<V>[] before) {
    long key = node.key;
    Node<V> at = head;
    for (int level = tallest.get() - 1; level > 0; level--) {
      Object link = upperLink(at, level);
      while (link instanceof Node<?> next && (next.key <= key || isInsidePrefix(next))) {
        at = Node.cast(next);
        link = upperLink(at, level);
      }
      if (link == SEVERED) {
        return false;
      } else if (level < before.length) {
        before[level] = at;
        node.setLink(level, link);
      }
    }
    Object link = at.link(0);
    for (; link instanceof Node.Mark mark; link = at.link(0)) {
      if (mark.next == null) {
        return false;
      }
      at = Node.cast(mark.next);
      forgetSuccessor(node, at);
    }
    while (link instanceof Node<?> next && next.key <= key) {
      at = Node.cast(next);
      link = at.link(0);
    }
    before[0] = at;
    node.setLink(0, link);
    // A mark here means that deletes have overtaken us.
    return !(link instanceof Node.Mark);
  }

  /**
   * The last deleted node looks live from above, so it may have been taken for a successor though
   * the new node goes after it. Upper links must lead forward, so the tower ends below that level.
   */
  private static <V> void forgetSuccessor(Node<V> node, Node<V> deleted) {
    for (int level = 1; level < node.height(); level++) {
      if (node.link(level) == deleted) {
        node.setLink(level, SEVERED);
      }
    }
  }

  /** A tower that loses a race just stays lower, which costs a search a step or two. */
  private static <V> void buildTower(Node<V> node, Node<V>[] before) {
    for (int level = 1; level < before.length; level++) {
      Object link = node.link(level);
      Node<V> next = Node.target(link);
      if (link == SEVERED
          || isInsidePrefix(node)
          || (next != null && isInsidePrefix(next))
          || !before[level].casLink(level, next, node)) {
        break;
      }
    }
    node.built = true;
  }

  private void cutPrefix(@Nullable Object first, Node.Mark newFirst) {
    Node<V> node = Node.target(first);
    if (node == newFirst.next || !head.casLink(0, first, newFirst)) {
      return;
    }
    for (int level = tallest.get() - 1; level > 0; level--) {
      advanceHead(level);
    }
    while (node != null && node != newFirst.next) {
      Node<V> next = Node.target(node.link(0));
      for (int level = 0; level < node.height(); level++) {
        node.setLink(level, SEVERED);
      }
      node = next;
    }
  }

  private void advanceHead(int level) {
    while (true) {
      Object first = upperLink(head, level);
      Object link = first;
      for (Node<V> node = Node.target(link);
          node != null && isInsidePrefix(node);
          node = Node.target(link)) {
        link = upperLink(node, level);
      }
      if (link == first || (link != SEVERED && head.casLink(level, first, link))) {
        return;
      }
    }
  }

  /**
   * Reads an upper link, first clearing it if it leads to a severed node. A deleted node that
   * dropped out of one level can escape {@link #forgetSuccessor} and stay linked on a higher one,
   * behind a live node. Once it is severed, every search that came that way would start again for
   * ever.
   */
  private static @Nullable Object upperLink(Node<?> node, int level) {
    Object link = node.link(level);
    while (link instanceof Node<?> next && next.link(0) == SEVERED) {
      node.casLink(level, next, null);
      link = node.link(level);
    }
    return link;
  }

  /** Returns whether the node and its successor are both deleted. */
  private static boolean isInsidePrefix(Node<?> node) {
    return node.link(0) instanceof Node.Mark;
  }

  /** Configures a {@link LindenJonssonQueue}. */
  public static final class Builder {
    private int prefixBound = Math.min(2 * Seats.defaultThreads(), 32);

    private Builder() {}

    /**
     * Sets how many deleted nodes may gather before they are unlinked, from 1 to 4,096. A longer
     * prefix means fewer writes to the head but more steps for each delete. The default is two per
     * processor, up to 32.
     */
    public Builder prefixBound(int nodes) {
      prefixBound = Checks.between("prefixBound", nodes, 1, 4096);
      return this;
    }

    /** Returns an empty queue. */
    public <V> LindenJonssonQueue<V> build() {
      return new LindenJonssonQueue<>(prefixBound);
    }
  }
}
