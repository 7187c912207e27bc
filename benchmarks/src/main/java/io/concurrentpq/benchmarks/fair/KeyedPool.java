package io.concurrentpq.benchmarks.fair;

import com.google.common.util.concurrent.Futures;
import com.google.common.util.concurrent.MoreExecutors;
import io.concurrentpq.fair.FairExecutor;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.BiFunction;
import org.threadly.concurrent.wrapper.KeyDistributedExecutor;

/** Threads that run each key's tasks in order, or for "fifo" a pool that ignores the keys. */
record KeyedPool(BiFunction<Object, Callable<Object>, Future<Object>> entrance, Runnable stopper) {

  static KeyedPool create(String name, int threads) {
    if (name.equals("fair")) {
      FairExecutor<Object> fair =
          FairExecutor.builder().concurrency(threads).concurrencyPerKey(1).build();
      return new KeyedPool(fair::submit, fair::shutdownNow);
    }
    ExecutorService pool = Executors.newFixedThreadPool(threads);
    return new KeyedPool(
        switch (name) {
          case "threadly" -> new KeyDistributedExecutor(pool)::submit;
          case "guava" -> sequentialExecutors(pool);
          case "fifo" -> (key, task) -> pool.submit(task);
          default -> throw new IllegalArgumentException("there is no keyed pool " + name);
        },
        pool::shutdownNow);
  }

  Future<Object> submit(Object key, Callable<Object> task) {
    return entrance.apply(key, task);
  }

  /** It never forgets a key, which is the fastest way to use them. */
  private static BiFunction<Object, Callable<Object>, Future<Object>> sequentialExecutors(
      Executor pool) {
    Map<Object, Executor> executors = new ConcurrentHashMap<>();
    return (key, task) -> {
      Executor executor = executors.get(key);
      if (executor == null) {
        executor = executors.computeIfAbsent(key, k -> MoreExecutors.newSequentialExecutor(pool));
      }
      return Futures.submit(task, executor);
    };
  }
}
