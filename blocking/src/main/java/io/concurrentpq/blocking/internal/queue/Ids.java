package io.concurrentpq.blocking.internal.queue;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Finds the queued element of an id. It is a hash table of the elements' own nodes, which grows and
 * shrinks by a bucket at a time (Litwin's linear hashing). A {@code HashMap} would rehash under the
 * lock, and would call user code to remove an entry.
 */
final class Ids<E> {
  private static final int PAGE_BITS = 8;
  private static final int PAGE = 1 << PAGE_BITS;

  private TrackedTicket<?>[][] pages = {};
  private int buckets;
  private int count;

  /** Mixes twice, because one product leaves the low bits of multiples of 4,096 alike. */
  static int hash(Object id) {
    int mixed = id.hashCode() * 0x9e3779b9;
    mixed = (mixed ^ (mixed >>> 16)) * 0x9e3779b9;
    return mixed ^ (mixed >>> 16);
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

  /** Allocates what the next {@link #link} needs. */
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

  void link(TrackedTicket<?> node) {
    push(node);
    count++;
  }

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
    while (buckets > PAGE && buckets > 4 * count) {
      // This folds the last bucket into the one that it was split from.
      relink(--buckets);
      if (buckets % PAGE == 0) {
        pages[buckets >> PAGE_BITS] = null;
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
