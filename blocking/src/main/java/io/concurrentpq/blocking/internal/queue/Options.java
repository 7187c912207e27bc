package io.concurrentpq.blocking.internal.queue;

import static java.util.Objects.requireNonNull;

import io.concurrentpq.partition.internal.ComparingPartition;
import io.concurrentpq.partition.internal.KeyedPartition;
import io.concurrentpq.partition.internal.Partition;
import java.util.Collection;
import java.util.Comparator;
import java.util.SortedSet;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * How a queue orders, bounds and admits its elements. A null function is an option that was not
 * chosen. With neither a comparator nor a key function, the order is the natural one.
 */
public record Options<E>(
    @Nullable Comparator<? super E> comparator,
    @Nullable ToLongFunction<? super E> keyFunction,
    boolean fifoTies,
    int capacity,
    long maximumWeight,
    @Nullable ToLongFunction<? super E> weigher,
    @Nullable Consumer<? super E> listener,
    @Nullable Function<? super E, ?> id,
    @Nullable BinaryOperator<E> merge) {

  public static final int UNBOUNDED = Integer.MAX_VALUE;

  public static <E> Options<E> comparing(@Nullable Comparator<? super E> comparator) {
    return new Options<>(comparator, null, false, UNBOUNDED, 0, null, null, null, null);
  }

  /** Returns the order of a collection that has one to pass on, and otherwise the natural order. */
  @SuppressWarnings("unchecked") // The caller vouches for it, as with PriorityBlockingQueue.
  public static <E> Options<E> orderOf(Collection<? extends E> source) {
    if (source instanceof SortedSet<?> set) {
      return comparing((Comparator<? super E>) set.comparator());
    } else if (source instanceof PriorityBlockingQueue<?> queue) {
      return comparing((Comparator<? super E>) queue.comparator());
    }
    return comparing(null);
  }

  /** Returns this order with no other option, for a copy that may hold a wider type. */
  @SuppressWarnings("unchecked") // As in orderOf.
  public <T> Options<T> orderAlone() {
    Options<T> own = (Options<T>) this;
    return new Options<>(
        own.comparator, own.keyFunction, fifoTies, UNBOUNDED, 0, null, null, null, null);
  }

  boolean needsAdmission() {
    return weigher != null || listener != null || id != null;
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

  /** Checks an element, and returns its key, or 0 if the queue compares. */
  public long keyOf(E element) {
    requireNonNull(element, "element is null");
    if (keyFunction != null) {
      return keyFunction.applyAsLong(element);
    } else if (comparator == null && !(element instanceof Comparable<?>)) {
      throw new ClassCastException(
          element.getClass().getName() + " is not Comparable, and the queue has no comparator");
    }
    return 0;
  }

  /** Reads an element's key, weight and id. */
  Offer<E> describe(E element) {
    long key = keyOf(element);
    long weight = weigher == null ? 0 : weigher.applyAsLong(element);
    if (weight < 0 || weight > maximumWeight) {
      throw new IllegalArgumentException(
          "an element's weight must be from 0 to " + maximumWeight + ", but is " + weight);
    }
    return describe(element, key, weight);
  }

  /** Reads the id of an element whose key and weight are known. */
  Offer<E> describe(E element, long key, long weight) {
    Object ownId = id == null ? null : requireNonNull(id.apply(element), "id is null");
    return new Offer<>(element, key, weight, ownId, ownId == null ? 0 : Ids.hash(ownId));
  }
}
