package io.concurrentpq.benchmarks.jobs;

import static java.util.Objects.requireNonNull;

import io.concurrentpq.benchmarks.Defaults;
import io.concurrentpq.benchmarks.KeyPattern;
import io.concurrentpq.benchmarks.KeyStream;
import io.concurrentpq.blocking.BlockingPQ;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** The calls on a whole queue that has been in use. An operation is one call. */
@BenchmarkMode(Mode.AverageTime)
public class BulkCalls extends Defaults {
  @Param({"blocking-keyed", "blocking-comparator", "pbq"})
  public String queue;

  @Param({"1000", "1000000"})
  public int size;

  private final SplittableRandom random = new SplittableRandom(1);
  private final KeyStream keys = new KeyStream(KeyPattern.UNIFORM, 1, 0);
  private final Job absent = new Job(0);
  private List<Job> all;
  private BlockingQueue<Job> jobs;
  private long sum;

  @Setup
  public void fill() {
    all = Stream.generate(() -> new Job(keys.first())).limit(size).toList();
    jobs = JobQueue.blocking(queue);
    jobs.addAll(all);
    for (int i = 0; i < size / 10; i++) {
      jobs.add(requireNonNull(jobs.poll()).run(keys));
    }
    System.gc();
  }

  /** Puts back, outside the timing, what the last call took. */
  @State(Scope.Thread)
  public static class Refilled {
    private final List<Job> taken = new ArrayList<>();

    @Setup(Level.Invocation)
    public void refill(BulkCalls calls) {
      if (calls.jobs.isEmpty()) {
        calls.jobs.addAll(calls.all);
      } else {
        calls.jobs.addAll(taken);
      }
      taken.clear();
    }
  }

  @Benchmark
  public Object[] toArray() {
    return jobs.toArray();
  }

  @Benchmark
  public long iterator() {
    long total = 0;
    for (Job job : jobs) {
      total += job.key;
    }
    return total;
  }

  @Benchmark
  public long forEach() {
    jobs.forEach(job -> sum += job.key);
    return sum;
  }

  @Benchmark
  public boolean contains() {
    return jobs.contains(absent);
  }

  @Benchmark
  public boolean remove() {
    Job job = all.get(random.nextInt(size));
    return jobs.remove(job) && jobs.add(job);
  }

  /** Removes about a tenth. */
  @Benchmark
  public boolean removeIf(Refilled refilled) {
    int digit = random.nextInt(10);
    return jobs.removeIf(job -> job.key % 10 == digit && refilled.taken.add(job));
  }

  /** Quadratic on the JDK's queue, so it suits some 50,000 elements. */
  @Benchmark
  public void iteratorRemove(Refilled refilled) {
    int digit = random.nextInt(10);
    for (Iterator<Job> each = jobs.iterator(); each.hasNext(); ) {
      Job job = each.next();
      if (job.key % 10 == digit && refilled.taken.add(job)) {
        each.remove();
      }
    }
  }

  @Benchmark
  public void clear(Refilled refilled) {
    jobs.clear();
  }

  @Benchmark
  public int drainTo(Refilled refilled) {
    return jobs.drainTo(refilled.taken);
  }

  @Benchmark
  public BlockingQueue<Job> addAll() {
    BlockingQueue<Job> fresh = JobQueue.blocking(queue);
    fresh.addAll(all);
    return fresh;
  }

  /** Each class copies a queue of its own. */
  @Benchmark
  public BlockingQueue<Job> copy() {
    return queue.equals("pbq") ? new PriorityBlockingQueue<>(jobs) : new BlockingPQ<>(jobs);
  }
}
