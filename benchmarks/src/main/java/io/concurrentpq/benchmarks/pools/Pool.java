package io.concurrentpq.benchmarks.pools;

import static java.util.concurrent.TimeUnit.MINUTES;

import io.concurrentpq.blocking.PriorityExecutor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.atomic.AtomicLong;

/** A thread pool, and the way in which it takes a task with a priority. */
record Pool(ExecutorService service, Entrance entrance) {

  interface Entrance {
    void execute(long priority, Runnable task);
  }

  static Pool create(String name, int workers) {
    return switch (name) {
      case "executor" -> {
        PriorityExecutor ours = PriorityExecutor.create(workers);
        yield new Pool(ours, ours::execute);
      }
      case "jdk-pool-on-pbq" -> {
        ExecutorService pool =
            new ThreadPoolExecutor(workers, workers, 1, MINUTES, new PriorityBlockingQueue<>());
        AtomicLong arrivals = new AtomicLong();
        yield new Pool(
            pool,
            (priority, task) ->
                pool.execute(new Ranked(priority, arrivals.getAndIncrement(), task)));
      }
      case "jdk-fixed-pool" -> withoutPriorities(Executors.newFixedThreadPool(workers));
      case "fork-join" -> withoutPriorities(new ForkJoinPool(workers));
      default -> throw new IllegalArgumentException("unknown pool: " + name);
    };
  }

  private static Pool withoutPriorities(ExecutorService pool) {
    return new Pool(pool, (priority, task) -> pool.execute(task));
  }

  /** What users of the JDK's pool write to get priorities with FIFO ties. */
  private record Ranked(long priority, long arrival, Runnable task)
      implements Runnable, Comparable<Ranked> {
    @Override
    public void run() {
      task.run();
    }

    @Override
    public int compareTo(Ranked other) {
      int order = Long.compare(priority, other.priority);
      return order != 0 ? order : Long.compare(arrival, other.arrival);
    }
  }
}
