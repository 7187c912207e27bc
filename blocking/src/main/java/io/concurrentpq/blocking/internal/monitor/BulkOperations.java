package io.concurrentpq.blocking.internal.monitor;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.function.Predicate;

/** The parts of the collection methods that run without the lock. */
public final class BulkOperations {

  private BulkOperations() {}

  public static <C extends Collection<?>> C checkTarget(Collection<?> queue, C target) {
    if (requireNonNull(target, "target is null") == queue) {
      throw new IllegalArgumentException("a queue cannot drain to itself");
    }
    return target;
  }

  /** Copies a collection in one call, so a thread-safe one may be changed meanwhile. */
  @SuppressWarnings("unchecked")
  public static <E> List<E> snapshot(Collection<? extends E> source) {
    return (List<E>) Arrays.asList(requireNonNull(source, "elements is null").toArray());
  }

  /**
   * Returns a test for membership in the collection. A blocking queue is copied first, because two
   * queues that searched each other under their locks could deadlock.
   */
  public static Predicate<Object> membership(Collection<?> collection) {
    requireNonNull(collection, "collection is null");
    return collection instanceof BlockingQueue<?>
        ? snapshot(collection)::contains
        : collection::contains;
  }
}
