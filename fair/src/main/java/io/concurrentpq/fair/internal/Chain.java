package io.concurrentpq.fair.internal;

import org.jspecify.annotations.Nullable;

/**
 * A list whose elements hold the links, so that it allocates nothing and removes without a search.
 *
 * @param <L> the type of the elements
 */
public class Chain<L extends Chain.Link<L>> {
  private @Nullable L first;
  private @Nullable L last;

  /** An element, which is in at most one chain at a time. */
  public static class Link<L extends Link<L>> {
    @Nullable L previous;
    @Nullable L next;

    public final @Nullable L next() {
      return next;
    }
  }

  /** Stands in a chain for a value whose own links are taken. */
  public static class Ref<V> extends Link<Ref<V>> {
    public final V value;

    public Ref(V value) {
      this.value = value;
    }
  }

  public final @Nullable L first() {
    return first;
  }

  public final @Nullable L last() {
    return last;
  }

  public final void append(L link) {
    insertAfter(last, link);
  }

  /** Inserts at the front if {@code previous} is null. */
  final void insertAfter(@Nullable L previous, L link) {
    L next = previous == null ? first : previous.next;
    join(previous, link);
    join(link, next);
  }

  public final void unlink(L link) {
    join(link.previous, link.next);
    link.previous = null;
    link.next = null;
  }

  private void join(@Nullable L left, @Nullable L right) {
    if (left == null) {
      first = right;
    } else {
      left.next = right;
    }
    if (right == null) {
      last = left;
    } else {
      right.previous = left;
    }
  }
}
