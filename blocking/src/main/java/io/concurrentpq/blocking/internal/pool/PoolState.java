package io.concurrentpq.blocking.internal.pool;

/** What a pool's queue needs to know of its pool's life cycle. */
public interface PoolState {
  boolean isShutdown();

  boolean isTerminated();

  /** Called after a removal, so that a pool that is shut down notices if its last task has gone. */
  void endIfDrained();
}
