package io.concurrentpq.benchmarks;

import static java.util.Objects.requireNonNull;

import io.concurrentpq.bgpq.Kernel;
import io.concurrentpq.bgpq.internal.Engine;
import io.concurrentpq.bgpq.internal.Kernels;
import io.concurrentpq.bgpq.internal.ValueHeap;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/**
 * Splits the time of batch calls on a million entries into the part under the root lock, which is
 * serial, and the part in the tree, which other threads can overlap.
 */
public class RootLockShare extends Defaults {
  private final Engine engine =
      new Engine(
          Engine.DEFAULT_NODE_CAPACITY, Kernels.load(Kernel.preferred() == Kernel.VECTOR), false);
  private final ValueHeap<Object> heap = new ValueHeap<>(engine);
  private final KeyStream keys = new KeyStream(KeyPattern.UNIFORM, 1, 0);
  private final Subject.Batch batch = new Subject.Batch();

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
      heap.insert(keys.after(0), new Object());
    }
    engine.unlock();
  }

  @Benchmark
  public void hold(Nanos nanos) {
    timed(nanos, this::delete);
    batch.advance(keys, Subject.Batch.SIZE);
    timed(nanos, this::insert);
  }

  private void delete() {
    for (int i = 0; i < Subject.Batch.SIZE; i++) {
      batch.values[i] = requireNonNull(heap.minValue());
      batch.keys[i] = heap.minKey();
      heap.dropMin();
    }
  }

  private void insert() {
    for (int i = 0; i < Subject.Batch.SIZE; i++) {
      heap.insert(batch.keys[i], batch.values[i]);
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
