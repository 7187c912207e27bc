package io.concurrentpq.benchmarks.jobs;

import io.concurrentpq.ConcurrentPQ;
import io.concurrentpq.Handle;
import io.concurrentpq.MutablePQ;
import io.concurrentpq.benchmarks.Defaults;
import io.concurrentpq.blocking.BlockingPQ;
import io.concurrentpq.blocking.Ticket;
import io.concurrentpq.examples.queues.QueueKind;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/**
 * The longest single call while a queue grows, has its smallest half and then a random quarter
 * cancelled, and drains. The collector is left out: a call during which it ran does not count.
 */
@BenchmarkMode(Mode.SingleShotTime)
@Fork(jvmArgsAppend = {"-Xms6g", "-Xmx6g", "-Xmn4g", "-XX:+UseSerialGC"})
@Warmup(iterations = 0)
@Measurement(iterations = 1)
public class Pauses extends Defaults {
  private static final long SPAN = 1L << 40;
  private static final List<GarbageCollectorMXBean> COLLECTORS =
      ManagementFactory.getGarbageCollectorMXBeans();
  private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

  @Param({"partition", "blocking-keyed", "blocking-comparator", "bgpq"})
  public String queue;

  @Param("10000000")
  public int size;

  /** A queue's calls. */
  private record Calls(
      Function<Job, Object> add, Consumer<Object> cancel, Runnable peek, Runnable poll) {}

  /** The longest call of each phase, in nanoseconds. */
  @State(Scope.Thread)
  @AuxCounters(AuxCounters.Type.EVENTS)
  public static class Longest {
    public long growing;
    public long cancelling;
    public long draining;
  }

  @Benchmark
  public void lifeCycle(Longest longest) {
    // Once in small, so that the figures are those of compiled code.
    run(size / 5, longest);
    run(size, longest);
  }

  private void run(int count, Longest longest) {
    Calls calls = open();
    SplittableRandom random = new SplittableRandom(1);
    Job[] jobs =
        Stream.generate(() -> new Job(random.nextLong(SPAN))).limit(count).toArray(Job[]::new);
    Object[] handles = new Object[count];
    longest.growing = longest(count, i -> handles[i] = calls.add.apply(jobs[i]));
    longest.cancelling =
        longest(
            2 * count + 1,
            i -> {
              if (i == count) {
                calls.peek.run();
              } else if (i < count ? jobs[i].key < SPAN / 2 : i % 2 == 0) {
                calls.cancel.accept(handles[i % count]);
              }
            });
    longest.draining = longest(count / 3, i -> calls.poll.run());
  }

  @SuppressWarnings("unchecked")
  private Calls open() {
    if (queue.startsWith("blocking")) {
      BlockingPQ<Job> jobs = (BlockingPQ<Job>) JobQueue.blocking(queue);
      return new Calls(
          jobs::enqueue, ticket -> ((Ticket<?>) ticket).cancel(), jobs::peek, jobs::poll);
    }
    ConcurrentPQ<Job> jobs = QueueKind.named(queue).create(1);
    if (!(jobs instanceof MutablePQ<Job> heap)) {
      return new Calls(
          job -> {
            jobs.insert(job.key, job);
            return job;
          },
          none -> {},
          jobs::peek,
          jobs::deleteMin);
    }
    return new Calls(
        job -> heap.add(job.key, job),
        handle -> heap.remove((Handle<Job>) handle),
        heap::peek,
        heap::deleteMin);
  }

  /**
   * A call cannot have taken more than the CPU time of its stretch, which leaves out preemption.
   */
  private static long longest(int calls, IntConsumer call) {
    long longest = 0;
    for (int start = 0; start < calls; start += 256) {
      long collections = collections();
      long cpu = THREADS.getCurrentThreadCpuTime();
      long slowest = 0;
      long before = System.nanoTime();
      for (int i = start; i < Math.min(calls, start + 256); i++) {
        call.accept(i);
        long after = System.nanoTime();
        slowest = Math.max(slowest, after - before);
        before = after;
      }
      if (slowest > longest && collections() == collections) {
        longest = Math.max(longest, Math.min(slowest, THREADS.getCurrentThreadCpuTime() - cpu));
      }
    }
    return longest;
  }

  private static long collections() {
    return COLLECTORS.stream().mapToLong(GarbageCollectorMXBean::getCollectionCount).sum();
  }
}
