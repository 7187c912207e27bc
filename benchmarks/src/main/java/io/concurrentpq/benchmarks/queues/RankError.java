package io.concurrentpq.benchmarks.queues;

import static java.util.Objects.requireNonNull;

import io.concurrentpq.ConcurrentPQ;
import io.concurrentpq.internal.ThreadCells;
import java.util.Arrays;
import java.util.Collections;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * How many smaller entries a delete passes over. The queue holds a constant number of distinct
 * keys, and each delete is followed by the insert of the next larger one.
 */
public record RankError(double mean, int percentile99, int max) {
  private static final int SIZE = 1 << 17;

  /** The mean for a MultiQueue of this many sub-queues, two independent picks and no stickiness. */
  public static double multiQueueMean(int subQueues) {
    return 5.0 * subQueues / 6 - 1 + 1.0 / (6 * subQueues);
  }

  /**
   * Interleaves whole calls of any number of simulated workers at random, on one thread. The result
   * is the same on every run and machine. It has no collisions, as no two calls overlap.
   */
  public static RankError simulate(ConcurrentPQ<Object> queue, int workers, int pairs)
      throws InterruptedException {
    int[] deleted = new int[pairs];
    Impersonator thread =
        new Impersonator() {
          @Override
          public void run() {
            SplittableRandom random = new SplittableRandom(1);
            for (int key = 0; key < SIZE + pairs; key++) {
              worker = random.nextInt(workers);
              if (key >= SIZE) {
                deleted[key - SIZE] = (int) requireNonNull(queue.deleteMin()).key();
              }
              queue.insert(key, queue);
            }
            finished = true;
          }
        };
    thread.start();
    thread.join();
    if (!thread.finished) {
      throw new IllegalStateException("the simulation failed");
    }
    return of(deleted);
  }

  /**
   * Measures real threads. A delete is logged just after it returns, so a thread that is preempted
   * in between adds error that is not the queue's; use no more threads than cores.
   */
  public static RankError measure(ConcurrentPQ<Object> queue, int threads, int pairs)
      throws InterruptedException {
    int[] deleted = new int[pairs];
    AtomicInteger nextKey = new AtomicInteger();
    AtomicInteger logged = new AtomicInteger();
    AtomicInteger started = new AtomicInteger();
    CountDownLatch filled = new CountDownLatch(SIZE);
    Callable<Integer> worker =
        () -> {
          for (int turn = started.getAndIncrement();
              turn < SIZE + pairs;
              turn = started.getAndIncrement()) {
            if (turn >= SIZE) {
              filled.await();
              long key = requireNonNull(queue.deleteMin()).key();
              deleted[logged.getAndIncrement()] = (int) key;
            }
            queue.insert(nextKey.getAndIncrement(), queue);
            filled.countDown();
          }
          return 0;
        };
    ExecutorService pool = Executors.newFixedThreadPool(threads);
    try {
      for (Future<Integer> result : pool.invokeAll(Collections.nCopies(threads, worker))) {
        result.get();
      }
    } catch (ExecutionException e) {
      throw new IllegalStateException(e);
    } finally {
      pool.shutdown();
    }
    return of(deleted);
  }

  /** Keys arrive in order, so a key's rank is itself less the smaller keys that have left. */
  static RankError of(int[] deleted) {
    int[] goneBelow = new int[SIZE + deleted.length + 1];
    int[] ranks = new int[deleted.length];
    for (int i = 0; i < deleted.length; i++) {
      ranks[i] = deleted[i];
      for (int at = deleted[i]; at > 0; at -= at & -at) {
        ranks[i] -= goneBelow[at];
      }
      for (int at = deleted[i] + 1; at < goneBelow.length; at += at & -at) {
        goneBelow[at]++;
      }
    }
    // The first half is warm-up: the sub-queues start level and drift apart.
    int[] settled = Arrays.stream(ranks, ranks.length / 2, ranks.length).sorted().toArray();
    return new RankError(
        Arrays.stream(settled).average().orElseThrow(),
        settled[(int) (settled.length * 0.99)],
        settled[settled.length - 1]);
  }

  /** One thread that plays all the workers. */
  private static class Impersonator extends Thread implements ThreadCells.Simulating {
    int worker;
    boolean finished;

    @Override
    public int simulatedHash() {
      return worker + 1;
    }
  }
}
