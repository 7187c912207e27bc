package io.concurrentpq.blocking.internal.guard;

import static java.util.Objects.requireNonNull;

import io.concurrentpq.blocking.BlockingPQ;
import io.concurrentpq.blocking.DelayPQ;
import java.util.Arrays;
import java.util.Collection;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** The parts of the collection methods that run without the lock. */
public final class Bulk {

  private Bulk() {}

  public static <C extends Collection<?>> C checkTarget(Collection<?> queue, C target) {
    if (requireNonNull(target, "target is null") == queue) {
      throw new IllegalArgumentException("a queue cannot drain to itself");
    }
    return target;
  }

  /** One of our queues is copied first, as two that asked each other under lock would deadlock. */
  public static Predicate<Object> membership(Collection<?> collection) {
    requireNonNull(collection, "collection is null");
    return collection instanceof BlockingPQ<?> || collection instanceof DelayPQ<?>
        ? Arrays.asList(collection.toArray())::contains
        : collection::contains;
  }

  @SuppressWarnings("unchecked")
  public static <E> void forEach(Guard<E> queue, Consumer<? super E> action) {
    requireNonNull(action, "action is null");
    for (Object element : queue.toArray()) {
      action.accept((E) element);
    }
  }

  public static <T> T[] toArray(Guard<?> queue, T[] array) {
    return Arrays.asList(queue.toArray()).toArray(array);
  }
}
