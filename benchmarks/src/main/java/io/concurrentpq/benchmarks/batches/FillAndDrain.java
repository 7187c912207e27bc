package io.concurrentpq.benchmarks.batches;

import io.concurrentpq.benchmarks.Defaults;
import java.util.Arrays;
import java.util.Collections;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/**
 * The threads insert all the entries into a new queue in batches, wait for each other, and then
 * delete them all in batches. An operation is one such cycle, and fails unless the entries come out
 * complete and in order. The benchmark starts its own threads, so leave JMH's at 1.
 */
@BenchmarkMode(Mode.AverageTime)
public class FillAndDrain extends Defaults {
  private static final int REHEARSED_ENTRIES = 200_000;
  private static final long REHEARSAL_NANOS = 700_000_000;

  /**
   * Also {@code bgpq-long-scalar}, {@code bgpq-scalar}, {@code pbq}, {@code fastutil-unlocked} and
   * {@code arrays-sort}.
   */
  @Param({"bgpq-long", "bgpq"})
  public String queue;

  /** For 64 million, add {@code -jvmArgsAppend "-Xms8g -Xmx8g"}. */
  @Param({"1000000", "8000000"})
  public int size;

  @Param({"1", "2", "8"})
  public int threads;

  @Param("RANDOM")
  public KeyOrder keys;

  @Param("1024")
  public int batch;

  private ExecutorService workers;
  private Input input;

  /** Some entries, and the checksum that a queue must return for them. */
  private record Input(Supplier<Contender> queues, int size, long checksum) {}

  @Setup
  public void prepare() throws InterruptedException, ExecutionException {
    workers = Executors.newFixedThreadPool(threads);
    // Short cycles compile the code, so that a peer that takes seconds for one needs no warm-up.
    Input small = input(Math.min(size, REHEARSED_ENTRIES));
    for (long start = System.nanoTime(); System.nanoTime() - start < REHEARSAL_NANOS; ) {
      fillAndDrain(small);
    }
    input = input(size);
  }

  @TearDown
  public void stop() {
    workers.shutdown();
  }

  @Benchmark
  @Warmup(iterations = 1, time = 2)
  @Measurement(iterations = 1, time = 2)
  public void cycle() throws InterruptedException, ExecutionException {
    fillAndDrain(input);
  }

  /** The same, with fewer cycles, for the peers that take seconds for one. */
  @Benchmark
  @Warmup(iterations = 0)
  @Measurement(iterations = 1, time = 1)
  public void slowCycle() throws InterruptedException, ExecutionException {
    fillAndDrain(input);
  }

  private Input input(int count) {
    long[] ordered = keys.keys(count);
    long checksum = Arrays.stream(ordered).map(Tally::hash).sum();
    return new Input(Contender.named(queue, ordered, threads), count, checksum);
  }

  private void fillAndDrain(Input entries) throws InterruptedException, ExecutionException {
    Contender contender = entries.queues.get();
    AtomicInteger next = new AtomicInteger();
    onEveryThread(
        () -> {
          for (int at = next.getAndAdd(batch); at < entries.size; at = next.getAndAdd(batch)) {
            contender.insert(at, Math.min(batch, entries.size - at));
          }
        });
    AtomicLong checksum = new AtomicLong();
    onEveryThread(
        () -> {
          Tally tally = new Tally();
          contender.drain(batch, tally);
          checksum.addAndGet(tally.checksum());
        });
    if (checksum.get() != entries.checksum) {
      throw new IllegalStateException(queue + " did not return the keys that it was given");
    }
  }

  private void onEveryThread(Runnable body) throws InterruptedException, ExecutionException {
    Callable<Object> task = Executors.callable(body);
    for (Future<Object> result : workers.invokeAll(Collections.nCopies(threads, task))) {
      result.get();
    }
  }
}
