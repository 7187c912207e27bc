package io.concurrentpq.blocking.internal.pool;

/** What a pool's queue needs to know of its pool's life cycle. */
public interface PoolState {
  boolean isShutdown();

  boolean isTerminated();

  /**
   * Makes the JDK's pool check whether it can terminate. It has no method for that, but its {@code
   * purge} does nothing else when the queue is empty.
   */
  void checkTermination();
}
