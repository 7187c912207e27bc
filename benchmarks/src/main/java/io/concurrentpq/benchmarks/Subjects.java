package io.concurrentpq.benchmarks;

import static java.util.Objects.requireNonNull;

import io.concurrentpq.ConcurrentPQ;
import io.concurrentpq.Entry;
import io.concurrentpq.bgpq.BatchedHeap;
import io.concurrentpq.bgpq.Insertion;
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
final class Subjects {

  private Subjects() {}

  static Subject create(String name, int threads) {
    return switch (name) {
      case "bgpq-scalar" -> new Ours(BatchedHeap.builder().kernel(Kernel.SCALAR).build());
      case "bgpq-top-down" -> new Ours(BatchedHeap.builder().insertion(Insertion.TOP_DOWN).build());
      case "multiqueue-unsticky" ->
          new Ours(MultiQueue.builder().threads(threads).stickiness(1).build());
      case "bgpq-long" -> new OursLong();
      case "pbq", "blocking-comparator", "blocking-keyed", "blocking-keyed-fifo" ->
          new Peers.OfQueue(blocking(name));
      case "pbq-fifo" -> new Peers.Sequenced(new PriorityBlockingQueue<>());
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

  static BlockingQueue<Task> blocking(String name) {
    return switch (name) {
      case "pbq" -> new PriorityBlockingQueue<>();
      case "blocking-comparator" -> new BlockingPQ<>();
      case "blocking-keyed" -> BlockingPQ.keyedBy(Task::key).build();
      case "blocking-keyed-fifo" -> BlockingPQ.keyedBy(Task::key).fifoTies().build();
      default -> throw new IllegalArgumentException("unknown blocking queue: " + name);
    };
  }

  /** Returns a queue of {@code size} entries, each with a value of its own. */
  static Subject filled(String name, int threads, int size, KeyPattern pattern) {
    Subject subject = create(name, threads);
    KeyStream keys = new KeyStream(pattern, -1, 0);
    for (int i = 0; i < size; i++) {
      subject.insert(keys.first(), new Object());
    }
    return subject;
  }

  private record Ours(ConcurrentPQ<Object> queue) implements Subject {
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

  private static final class OursLong implements Subject {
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
