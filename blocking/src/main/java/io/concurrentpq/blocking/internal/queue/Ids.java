package io.concurrentpq.blocking.internal.queue;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Finds the queued element of an id. It is a hash table of the elements' own nodes, which grows and
 * shrinks by a bucket at a time (Litwin's linear hashing). A {@code HashMap} would rehash under the
 * lock, and would call user code to remove an entry.
 */
final class Ids<E> {
  private static final int PAGE_BITS = 8;
  private static final int PAGE = 1 << PAGE_BITS;

  private final @Nullable Function<? super E, ?> function;
  private TrackedTicket<?>[][] pages = {};
  private int buckets;
  private int count;

  Ids(@Nullable Function<? super E, ?> function) {
    this.function = function;
  }

  /** Mixes twice, because one product leaves the low bits of multiples of 4,096 alike. */
  static int hash(Object id) {
    int mixed = id.hashCode() * 0x9e3779b9;
    mixed = (mixed ^ (mixed >>> 16)) * 0x9e3779b9;
    return mixed ^ (mixed >>> 16);
  }

  /** Returns null if the queue has no ids. */
  @Nullable Object of(E element) {
    return function == null ? null : requireNonNull(function.apply(element), "id is null");
  }

  @SuppressWarnings("unchecked")
  @Nullable TrackedTicket<E> find(@Nullable Object id, int hash) {
    if (id == null || count == 0) {
      return null;
    }
    for (TrackedTicket<?> node = first(bucket(hash)); node != null; node = node.nextInBucket) {
      if (node.hash == hash && (node.id == id || id.equals(node.id))) {
        return (TrackedTicket<E>) node;
      }
    }
    return null;
  }

  /** Allocates what the next {@link #link} needs. The caller has headroom. */
  void reserve() {
    if (count < buckets) {
      return;
    }
    int page = buckets >> PAGE_BITS;
    if (page == pages.length) {
      pages = Arrays.copyOf(pages, 2 * page + 1);
    }
    if (pages[page] == null) {
      pages[page] = new TrackedTicket<?>[PAGE];
    }
    int source = buckets - Integer.highestOneBit(buckets);
    buckets++;
    relink(source);
  }

  /** The caller has headroom. */
  void link(TrackedTicket<?> node) {
    push(node);
    count++;
  }

  /** If this throws, the node is still linked. */
  @SuppressWarnings("NullAway") // A page that is given back is never read.
  void unlink(TrackedTicket<?> node) {
    int bucket = bucket(node.hash);
    TrackedTicket<?> before = first(bucket);
    if (before == node) {
      pages[bucket >> PAGE_BITS][bucket & (PAGE - 1)] = node.nextInBucket;
    } else {
      while (before.nextInBucket != node) {
        before = before.nextInBucket;
      }
      before.nextInBucket = node.nextInBucket;
    }
    node.nextInBucket = null;
    count--;
    // Folds the last bucket into the one that it came from, without a call.
    while (buckets > PAGE && buckets > 4 * count) {
      int last = --buckets;
      int top = PAGE;
      while (top <= last / 2) {
        top *= 2;
      }
      TrackedTicket<?>[] to = pages[(last - top) >> PAGE_BITS];
      TrackedTicket<?>[] from = pages[last >> PAGE_BITS];
      int at = last & (PAGE - 1);
      while (from[at] != null) {
        TrackedTicket<?> moved = from[at];
        from[at] = moved.nextInBucket;
        moved.nextInBucket = to[at];
        to[at] = moved;
      }
      if (at == 0) {
        pages[last >> PAGE_BITS] = null;
      }
    }
  }

  private int bucket(int hash) {
    int half = Integer.highestOneBit(buckets);
    int bucket = hash & (2 * half - 1);
    return bucket < buckets ? bucket : bucket - half;
  }

  private @Nullable TrackedTicket<?> first(int bucket) {
    return pages[bucket >> PAGE_BITS][bucket & (PAGE - 1)];
  }

  @SuppressWarnings("NullAway") // An empty bucket is null.
  private void relink(int bucket) {
    TrackedTicket<?> node = first(bucket);
    pages[bucket >> PAGE_BITS][bucket & (PAGE - 1)] = null;
    while (node != null) {
      TrackedTicket<?> next = node.nextInBucket;
      push(node);
      node = next;
    }
  }

  private void push(TrackedTicket<?> node) {
    int bucket = bucket(node.hash);
    node.nextInBucket = first(bucket);
    pages[bucket >> PAGE_BITS][bucket & (PAGE - 1)] = node;
  }
}
