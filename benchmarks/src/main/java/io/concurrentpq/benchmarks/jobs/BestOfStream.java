package io.concurrentpq.benchmarks.jobs;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.MinMaxPriorityQueue;
import io.concurrentpq.benchmarks.Defaults;
import io.concurrentpq.blocking.BlockingPQ;
import java.util.Comparator;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Predicate;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/**
 * Keeps the best 100,000 of a stream in which half the offers get in. An operation is one offer.
 */
public class BestOfStream extends Defaults {
  private static final int KEPT = 100_000;

  /** A share p of the offers gets in when the spread is 2 / p^2 times the number kept. */
  private static final int SPREAD = 8 * KEPT;

  @Param({"blocking-keyed", "blocking-comparator", "guava-locked"})
  public String queue;

  private Predicate<Job> best;

  @Setup
  public void create() {
    if (queue.equals("guava-locked")) {
      best = lockedMinMax();
    } else {
      BlockingPQ.Builder<Job> builder =
          queue.equals("blocking-keyed")
              ? BlockingPQ.keyedBy(Job::key)
              : BlockingPQ.comparing(Comparator.<Job>naturalOrder());
      best = builder.capacity(KEPT).evicting(job -> job.runs++).build()::offer;
    }
  }

  @Benchmark
  public void offer(ImprovingKeys keys) {
    keys.accepted += best.test(new Job(keys.nextKey(SPREAD))) ? 1 : 0;
  }

  /** Looks at the last element first, which spares Guava's own bound an insert and a removal. */
  private static Predicate<Job> lockedMinMax() {
    MinMaxPriorityQueue<Job> heap = MinMaxPriorityQueue.expectedSize(KEPT).create();
    ReentrantLock lock = new ReentrantLock();
    return job -> {
      lock.lock();
      try {
        if (heap.size() == KEPT) {
          if (job.key >= requireNonNull(heap.peekLast()).key) {
            return false;
          }
          heap.removeLast().runs++;
        }
        return heap.offer(job);
      } finally {
        lock.unlock();
      }
    };
  }
}
