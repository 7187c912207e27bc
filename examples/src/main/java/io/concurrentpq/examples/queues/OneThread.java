package io.concurrentpq.examples.queues;

import static java.util.Objects.requireNonNull;

import io.concurrentpq.worklist.LongStealingLoop;
import io.concurrentpq.worklist.StealingLoop;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** What a parallel search has to beat: exact order on a 4-ary heap of primitives, with no lock. */
public final class OneThread implements SearchLoop {

  /** Its name in tables. */
  public static final String NAME = "one-thread";

  @Override
  public int threads() {
    return 1;
  }

  @Override
  public long run(long[] keys, long[] values, LongStealingLoop.Task step) {
    Numbers worker = new Numbers();
    for (int i = 0; i < keys.length; i++) {
      worker.add(keys[i], values[i]);
    }
    long tasks = 0;
    for (; worker.hasNext(); tasks++) {
      step.run(worker.heap.firstKey(), worker.heap.removeFirst(), worker);
    }
    return tasks;
  }

  @Override
  public <V> long run(long[] keys, V[] values, int batchSize, StealingLoop.Task<V> step) {
    Slots<V> worker = new Slots<>();
    for (int i = 0; i < keys.length; i++) {
      worker.add(keys[i], values[i]);
    }
    long tasks = 0;
    for (; worker.hasNext(); tasks++) {
      step.run(worker.heap.firstKey(), worker.release(worker.heap.removeFirst()), worker);
    }
    return tasks;
  }

  /** What the workers of both kinds of loop have in common. */
  abstract static class HeapWorker {
    final FourAryHeap heap = new FourAryHeap();
    private long lastWanted = Long.MAX_VALUE;
    private boolean stopped;

    boolean hasNext() {
      return !stopped && !heap.isEmpty() && heap.firstKey() <= lastWanted;
    }

    public int index() {
      return 0;
    }

    public void stop() {
      stopped = true;
    }

    public void discardFrom(long key) {
      stopped |= key == Long.MIN_VALUE;
      lastWanted = Math.min(lastWanted, key - 1);
    }
  }

  private static final class Numbers extends HeapWorker implements LongStealingLoop.Worker {
    @Override
    public void add(long key, long value) {
      heap.add(key, Math.toIntExact(value));
    }
  }

  /** Objects lie in a table, and the heap moves their slot numbers. */
  private static final class Slots<V> extends HeapWorker implements StealingLoop.Worker<V> {
    private @Nullable Object[] table = new Object[256];
    private int[] freed = new int[256];
    private int freedCount;
    private int firstUnused;

    @Override
    public void add(long key, V value) {
      int slot = freedCount > 0 ? freed[--freedCount] : firstUnused++;
      if (slot == table.length) {
        table = Arrays.copyOf(table, 2 * slot);
        freed = new int[2 * slot];
      }
      table[slot] = value;
      heap.add(key, slot);
    }

    @SuppressWarnings("unchecked")
    V release(int slot) {
      V value = (V) requireNonNull(table[slot]);
      table[slot] = null;
      freed[freedCount++] = slot;
      return value;
    }
  }
}
