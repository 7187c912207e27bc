package io.concurrentpq.benchmarks.batches;

import io.concurrentpq.bgpq.BatchedHeap;
import io.concurrentpq.bgpq.Kernel;
import io.concurrentpq.bgpq.LongBatchedHeap;
import io.concurrentpq.internal.Checks;
import it.unimi.dsi.fastutil.longs.LongHeapPriorityQueue;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.function.Supplier;

/** An empty queue, with the entries that are to pass through it. */
interface Contender {

  /** Inserts a range of the entries. */
  void insert(int offset, int length);

  /** Takes batches until the queue is empty. */
  void drain(int batch, Tally tally);

  /** Makes the values once, and returns a source of empty queues for them. */
  static Supplier<Contender> named(String name, long[] keys, int threads) {
    switch (name) {
      case "bgpq-long", "bgpq-long-scalar" -> {
        long[] values = Arrays.stream(keys).map(key -> -key).toArray();
        LongBatchedHeap.Builder builder = LongBatchedHeap.builder();
        if (name.endsWith("scalar")) {
          builder.kernel(Kernel.SCALAR);
        }
        return () -> new LongValues(builder.build(), keys, values);
      }
      case "bgpq", "bgpq-scalar" -> {
        Item[] items = Item.of(keys);
        BatchedHeap.Builder builder = BatchedHeap.builder();
        if (name.endsWith("scalar")) {
          builder.kernel(Kernel.SCALAR);
        }
        return () -> new ObjectValues(builder.build(), keys, items);
      }
      case "pbq" -> {
        List<Item> items = Arrays.asList(Item.of(keys));
        return () -> new Jdk(new PriorityBlockingQueue<>(keys.length), items);
      }
      case "fastutil-unlocked" -> {
        Checks.between("threads on an unlocked heap", threads, 1, 1);
        return () -> new Fastutil(new LongHeapPriorityQueue(keys.length), keys);
      }
      case "arrays-sort" -> {
        Checks.between("threads of a sort", threads, 1, 1);
        return () -> new Sort(new long[keys.length], keys);
      }
      default -> throw new IllegalArgumentException("unknown queue: " + name);
    }
  }

  /** A value that knows its key. */
  record Item(long key) implements Comparable<Item> {
    static Item[] of(long[] keys) {
      return Arrays.stream(keys).mapToObj(Item::new).toArray(Item[]::new);
    }

    @Override
    public int compareTo(Item other) {
      return Long.compare(key, other.key);
    }
  }

  /** Each value is its key, negated. */
  @SuppressWarnings("ArrayRecordComponent")
  record LongValues(LongBatchedHeap heap, long[] keys, long[] values) implements Contender {
    @Override
    public void insert(int offset, int length) {
      heap.insertAll(keys, values, offset, length);
    }

    @Override
    public void drain(int batch, Tally tally) {
      long[] takenKeys = new long[batch];
      long[] takenValues = new long[batch];
      for (int count = batch; count == batch; ) {
        count = heap.deleteMin(takenKeys, takenValues, 0, batch);
        for (int i = 0; i < count; i++) {
          tally.take(takenKeys[i], -takenValues[i]);
        }
      }
    }
  }

  /** Each value is an object of its own, which is read when it is taken. */
  @SuppressWarnings("ArrayRecordComponent")
  record ObjectValues(BatchedHeap<Item> heap, long[] keys, Item[] items) implements Contender {
    @Override
    public void insert(int offset, int length) {
      heap.insertAll(keys, items, offset, length);
    }

    @Override
    public void drain(int batch, Tally tally) {
      long[] takenKeys = new long[batch];
      Item[] takenItems = new Item[batch];
      for (int count = batch; count == batch; ) {
        count = heap.deleteMin(takenKeys, takenItems, 0, batch);
        for (int i = 0; i < count; i++) {
          tally.take(takenKeys[i], takenItems[i].key);
        }
      }
    }
  }

  /** The JDK's queue orders the values themselves. */
  record Jdk(PriorityBlockingQueue<Item> queue, List<Item> items) implements Contender {
    @Override
    public void insert(int offset, int length) {
      queue.addAll(items.subList(offset, offset + length));
    }

    @Override
    public void drain(int batch, Tally tally) {
      List<Item> taken = new ArrayList<>(batch);
      while (queue.drainTo(taken, batch) > 0) {
        for (Item item : taken) {
          tally.take(item.key, item.key);
        }
        taken.clear();
      }
    }
  }

  /** A binary heap of bare keys, without a lock. */
  @SuppressWarnings("ArrayRecordComponent")
  record Fastutil(LongHeapPriorityQueue heap, long[] keys) implements Contender {
    @Override
    public void insert(int offset, int length) {
      for (int i = offset; i < offset + length; i++) {
        heap.enqueue(keys[i]);
      }
    }

    @Override
    public void drain(int batch, Tally tally) {
      while (!heap.isEmpty()) {
        long key = heap.dequeueLong();
        tally.take(key, key);
      }
    }
  }

  /** Not a queue: it sorts the bare keys once it has them all. */
  @SuppressWarnings("ArrayRecordComponent")
  record Sort(long[] copy, long[] keys) implements Contender {
    @Override
    public void insert(int offset, int length) {
      System.arraycopy(keys, offset, copy, offset, length);
    }

    @Override
    public void drain(int batch, Tally tally) {
      Arrays.sort(copy);
      for (long key : copy) {
        tally.take(key, key);
      }
    }
  }
}
