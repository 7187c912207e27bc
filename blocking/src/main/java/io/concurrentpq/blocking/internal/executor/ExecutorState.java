package io.concurrentpq.blocking.internal.executor;

import io.concurrentpq.blocking.internal.pool.PoolState;

/** What an executor's queue needs of the executor. */
public interface ExecutorState extends PoolState {
  /** Starts an idle thread, unless the pool has all its core threads. */
  void startCoreThread();
}
