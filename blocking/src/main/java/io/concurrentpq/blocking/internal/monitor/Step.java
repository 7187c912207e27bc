package io.concurrentpq.blocking.internal.monitor;

import org.jspecify.annotations.Nullable;

/**
 * A hot call's change to a queue. It is made once and given its values at each call, where a lambda
 * would be allocated to capture them. Keep it in a field of its own final class, so that the JIT
 * knows which step it calls.
 *
 * @param <E> the type of the elements
 * @param <N> the type of the node that an insertion may be given
 */
public interface Step<E, N> {

  /**
   * Under the lock, returns the element that it has added or removed, or null. A boolean would be
   * boxed, and that call could fail after the change.
   */
  @Nullable E apply(long key, @Nullable E element, @Nullable N node);
}
