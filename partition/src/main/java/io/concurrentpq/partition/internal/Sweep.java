package io.concurrentpq.partition.internal;

import static java.util.Objects.requireNonNull;

import io.concurrentpq.partition.internal.directory.PositionSet;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Removes the values that match a predicate, which may itself change the partition after a call of
 * {@link #pin}. Each entry that was there at the start is tested at most once, and only while it is
 * queued.
 *
 * @param <V> the type of the values
 */
public final class Sweep<V> {
  private final Partition<V> partition;
  private final Function<Node<V>, Partition<V>> home;
  private final Leaf[] pages;
  private final PositionSet marks;
  private boolean matched;
  private boolean testing;

  /** The entry under test. */
  private int page;

  private int index;

  /** Once pinned: the entry that was under test, if any, and those after it. */
  private @Nullable List<Node<V>> pinned;

  public Sweep(Partition<V> partition) {
    this(partition, node -> partition);
  }

  /** For a predicate that may move nodes to other partitions: {@code home} says where one is. */
  public Sweep(Partition<V> partition, Function<Node<V>, Partition<V>> home) {
    partition.restoreAside();
    this.home = home;
    this.partition = partition;
    this.pages = partition.pages();
    this.marks = new PositionSet(pages.length);
  }

  /** Returns whether anything matched. If the predicate throws, only what it pinned has changed. */
  public boolean run(Predicate<? super V> filter) {
    boolean begun = pinned == null;
    testing = true;
    boolean verdict = begun && mark(filter);
    testing = false;
    if (pinned == null) {
      removeMarked();
      pinned = List.of();
      return matched;
    }
    for (Node<V> node : pinned) {
      if (!begun) {
        testing = true;
        verdict = node.isQueued() && filter.test(requireNonNull(node.value));
        testing = false;
      }
      begun = false;
      matched |= verdict;
      if (verdict && node.isQueued()) {
        Partition<V> holder = home.apply(node);
        holder.removeAt(holder.positionOf(node));
      }
    }
    return matched;
  }

  /** Returns whether the code that now runs is the predicate, and not a comparator. */
  public boolean isTesting() {
    return testing;
  }

  /**
   * Readies the sweep for a change that would void its positions: the matches so far leave, and the
   * remaining entries get nodes.
   */
  @SuppressWarnings("unchecked")
  public void pin() {
    if (pinned != null) {
      return;
    }
    List<Node<V>> rest = new ArrayList<>();
    partition.store.hinting = true;
    for (int next = page; next < pages.length; next++) {
      Leaf leaf = pages[next];
      for (int i = next == page ? index : 0; i < leaf.count; i++) {
        if (leaf.items[i] instanceof Node<?> node) {
          rest.add((Node<V>) node);
        } else if (leaf.items[i] != null) {
          Node<V> node = new Node<>();
          rest.add(node);
          node.key = leaf.key(i);
          node.hint = PositionHints.of(leaf, i);
          node.value = (V) leaf.items[i];
          leaf.items[i] = node;
          partition.nodes++;
        }
      }
    }
    removeMarked();
    pinned = rest;
  }

  /** Tests entries until it is done or pinned, and then returns the last verdict. */
  private boolean mark(Predicate<? super V> filter) {
    for (; page < pages.length; page++) {
      Leaf leaf = pages[page];
      @Nullable Object[] items = leaf.items;
      long[] bitmap = null;
      for (int i = 0, count = leaf.count; i < count; i++) {
        if (items[i] != null) {
          index = i;
          boolean verdict = filter.test(partition.valueOf(items[i]));
          if (pinned != null) {
            return verdict;
          } else if (verdict) {
            bitmap = bitmap == null ? marks.start(leaf, count) : bitmap;
            bitmap[i / Long.SIZE] |= 1L << i;
            matched = true;
          }
        }
      }
    }
    return false;
  }

  private void removeMarked() {
    if (!matched) {
      return;
    }
    partition.removeMarked(pages, marks);
    try {
      for (Leaf leaf : pages) {
        // Tidying may rebuild the partition, which leaves the remaining pages behind.
        if (partition.front == pages[0]) {
          partition.tidy(leaf);
        }
      }
    } catch (OutOfMemoryError e) {
      // The entries have left, and the caller must learn that. A later call tidies up.
    }
  }
}
