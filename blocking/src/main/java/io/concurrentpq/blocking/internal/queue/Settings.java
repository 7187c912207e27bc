package io.concurrentpq.blocking.internal.queue;

import io.concurrentpq.internal.Checks;
import io.concurrentpq.partition.internal.ComparingPartition;
import io.concurrentpq.partition.internal.KeyedPartition;
import io.concurrentpq.partition.internal.Partition;
import java.util.Collection;
import java.util.Comparator;
import java.util.SortedSet;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * How a queue orders and bounds its elements. With neither a comparator nor a key function, the
 * order is the natural one.
 */
public record Settings<E>(
    @Nullable Comparator<? super E> comparator,
    @Nullable ToLongFunction<? super E> keyFunction,
    int capacity,
    boolean fifoTies,
    Options<E> options) {

  public static final int UNBOUNDED = Integer.MAX_VALUE;

  public Settings {
    Checks.between("capacity", capacity, 1, UNBOUNDED);
  }

  public static <E> Settings<E> comparing(@Nullable Comparator<? super E> comparator) {
    return new Settings<>(comparator, null, UNBOUNDED, false, Options.none());
  }

  /** Returns the order of a collection that has one to pass on, and otherwise the natural order. */
  @SuppressWarnings("unchecked") // The caller vouches for it, as with PriorityBlockingQueue.
  public static <E> Settings<E> orderOf(Collection<? extends E> source) {
    if (source instanceof SortedSet<?> set) {
      return comparing((Comparator<? super E>) set.comparator());
    } else if (source instanceof PriorityBlockingQueue<?> queue) {
      return comparing((Comparator<? super E>) queue.comparator());
    }
    return comparing(null);
  }

  /** Returns this order without bounds or options, for a copy that may hold a wider type. */
  @SuppressWarnings("unchecked") // As in orderOf.
  public <T> Settings<T> orderAlone() {
    Settings<T> own = (Settings<T>) this;
    return new Settings<>(own.comparator, own.keyFunction, UNBOUNDED, fifoTies, Options.none());
  }

  /** For a queue without keys, returns its comparator or the natural one. */
  @SuppressWarnings("unchecked")
  Comparator<? super E> order() {
    return comparator == null ? (Comparator<? super E>) Comparator.naturalOrder() : comparator;
  }

  Partition<E> newPartition() {
    return keyFunction == null
        ? new ComparingPartition<>(order(), fifoTies)
        : new KeyedPartition<>();
  }
}
