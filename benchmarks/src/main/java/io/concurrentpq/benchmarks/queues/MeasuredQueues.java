package io.concurrentpq.benchmarks.queues;

import static java.util.Objects.requireNonNull;

import io.concurrentpq.ConcurrentPQ;
import io.concurrentpq.Entry;
import io.concurrentpq.benchmarks.KeyPattern;
import io.concurrentpq.benchmarks.KeyStream;
import io.concurrentpq.bgpq.BatchedHeap;
import io.concurrentpq.bgpq.Kernel;
import io.concurrentpq.bgpq.LongBatchedHeap;
import io.concurrentpq.bgpq.LongEntry;
import io.concurrentpq.blocking.BlockingPQ;
import io.concurrentpq.examples.queues.QueueKind;
import io.concurrentpq.internal.Checks;
import io.concurrentpq.worklist.MultiQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.PriorityBlockingQueue;

/** The queues and peers by name. A JMH fork loads one, so its calls stay monomorphic. */
final class MeasuredQueues {

  private MeasuredQueues() {}

  static MeasuredQueue create(String name, int threads) {
    return switch (name) {
      case "bgpq-scalar" -> new Ours(BatchedHeap.builder().kernel(Kernel.SCALAR).build());
      case "multiqueue-unsticky" ->
          new Ours(MultiQueue.builder().threads(threads).stickiness(1).build());
      case "bgpq-long" -> new OursLong();
      case "pbq", "blocking-comparator", "blocking-keyed", "blocking-keyed-fifo" ->
          new Peers.OfQueue(blocking(name));
      case "pbq-sharded" -> new Peers.Sharded(2 * threads);
      case "skiplist-set" -> new Peers.SkipListSet();
      case "fastutil-locked" -> new Peers.Locked(new Peers.Fastutil());
      case "fastutil-unlocked" -> {
        Checks.between("threads on an unlocked heap", threads, 1, 1);
        yield new Peers.Fastutil();
      }
      case "jheaps-locked" -> new Peers.Locked(new Peers.JHeaps());
      default -> new Ours(QueueKind.named(name).create(threads));
    };
  }

  static BlockingQueue<Element> blocking(String name) {
    return switch (name) {
      case "pbq" -> new PriorityBlockingQueue<>();
      case "blocking-comparator" -> new BlockingPQ<>();
      case "blocking-keyed" -> BlockingPQ.keyedBy(Element::key).build();
      case "blocking-keyed-fifo" -> BlockingPQ.keyedBy(Element::key).fifoTies().build();
      default -> throw new IllegalArgumentException("unknown blocking queue: " + name);
    };
  }

  /** Returns a queue of {@code size} entries, each with a value of its own. */
  static MeasuredQueue filled(String name, int threads, int size, KeyPattern pattern) {
    MeasuredQueue measured = create(name, threads);
    KeyStream keys = new KeyStream(pattern, -1, 0);
    for (int i = 0; i < size; i++) {
      measured.insert(keys.first(), new Object());
    }
    return measured;
  }

  private record Ours(ConcurrentPQ<Object> queue) implements MeasuredQueue {
    @Override
    public void insert(long key, Object value) {
      queue.insert(key, value);
    }

    @Override
    public long poll() {
      Entry<Object> entry = queue.deleteMin();
      return entry == null ? EMPTY : entry.key();
    }

    @Override
    public void hold(KeyStream keys) {
      Entry<Object> entry = requireNonNull(queue.deleteMin());
      queue.insert(keys.after(entry.key()), entry.value());
    }
  }

  private static final class OursLong implements MeasuredQueue {
    private final LongBatchedHeap queue = LongBatchedHeap.create();

    @Override
    public void insert(long key, Object value) {
      queue.insert(key, key);
    }

    @Override
    public long poll() {
      LongEntry entry = queue.deleteMin();
      return entry == null ? EMPTY : entry.key();
    }

    @Override
    public void hold(KeyStream keys) {
      LongEntry entry = requireNonNull(queue.deleteMin());
      queue.insert(keys.after(entry.key()), entry.value());
    }
  }
}
