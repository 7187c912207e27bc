package io.concurrentpq.benchmarks.jobs;

import static java.util.Objects.requireNonNull;

import io.concurrentpq.benchmarks.Defaults;
import io.concurrentpq.benchmarks.KeyPattern;
import io.concurrentpq.benchmarks.KeyStream;
import io.concurrentpq.bgpq.Kernel;
import io.concurrentpq.bgpq.internal.Engine;
import io.concurrentpq.bgpq.internal.ValueHeap;
import io.concurrentpq.bgpq.internal.kernel.Kernels;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/**
 * Splits the time of batch calls on a million entries into the part under the root lock, which is
 * serial, and the part in the tree, which other threads can overlap.
 */
@SuppressWarnings({"GuardedBy", "LockNotBeforeTry"}) // One thread times the lock and its release.
public class RootLockShare extends Defaults {
  private final Engine engine =
      new Engine(
          Engine.DEFAULT_NODE_CAPACITY, Kernels.load(Kernel.preferred() == Kernel.VECTOR), false);
  private final ValueHeap<Job> heap = new ValueHeap<>(engine);
  private final KeyStream keys = new KeyStream(KeyPattern.UNIFORM, 1, 0);
  private final JobQueue.Batch batch = new JobQueue.Batch();

  /** Nanoseconds on each side of the release. */
  @State(Scope.Thread)
  @AuxCounters(AuxCounters.Type.EVENTS)
  public static class Nanos {
    public long locked;
    public long unlocked;
  }

  @Setup
  public void fill() {
    engine.lock();
    for (int i = 0; i < 1_000_000; i++) {
      Job job = new Job(keys.first());
      heap.insert(job.key, job);
    }
    engine.unlock();
  }

  @Benchmark
  public void hold(Nanos nanos) {
    timed(nanos, this::delete);
    for (int i = 0; i < JobQueue.BATCH; i++) {
      batch.keys[i] = batch.jobs[i].run(keys).key;
    }
    timed(nanos, this::insert);
  }

  private void delete() {
    for (int i = 0; i < JobQueue.BATCH; i++) {
      batch.jobs[i] = requireNonNull(heap.minValue());
      batch.keys[i] = heap.minKey();
      heap.dropMin();
    }
  }

  private void insert() {
    for (int i = 0; i < JobQueue.BATCH; i++) {
      heap.insert(batch.keys[i], batch.jobs[i]);
    }
  }

  private void timed(Nanos nanos, Runnable call) {
    long start = System.nanoTime();
    engine.lock();
    call.run();
    long release = System.nanoTime();
    engine.unlock();
    nanos.locked += release - start;
    nanos.unlocked += System.nanoTime() - release;
  }
}
