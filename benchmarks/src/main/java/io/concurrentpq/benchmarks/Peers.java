package io.concurrentpq.benchmarks;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.longs.LongHeapPriorityQueue;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Stream;
import org.jheaps.AddressableHeap;
import org.jheaps.array.DaryArrayAddressableHeap;
import org.jspecify.annotations.Nullable;

/** What people use today. */
final class Peers {

  private Peers() {}

  /** A subject whose entries are {@link Task}s. */
  interface OfTasks extends Subject {
    @Nullable Task take();

    @Override
    default long poll() {
      Task task = take();
      return task == null ? EMPTY : task.key();
    }

    @Override
    default void hold(KeyStream keys) {
      Task task = requireNonNull(take());
      insert(keys.after(task.key()), task.value());
    }
  }

  record OfQueue(Queue<Task> queue) implements OfTasks {
    @Override
    public void insert(long key, Object value) {
      queue.add(new Task(key, value));
    }

    @Override
    public @Nullable Task take() {
      return queue.poll();
    }
  }

  /** An element with a tie-breaker. */
  record Numbered(long key, long number, Object value) implements Comparable<Numbered> {
    @Override
    public int compareTo(Numbered other) {
      return key == other.key ? Long.compare(number, other.number) : Long.compare(key, other.key);
    }

    static @Nullable Task toTask(@Nullable Numbered element) {
      return element == null ? null : new Task(element.key, element.value);
    }
  }

  /** FIFO ties by a sequence number, as PBQ's documentation advises. */
  static final class Sequenced implements OfTasks {
    private final AtomicLong sequence = new AtomicLong();
    private final Queue<Numbered> queue;

    Sequenced(Queue<Numbered> queue) {
      this.queue = queue;
    }

    @Override
    public void insert(long key, Object value) {
      queue.add(new Numbered(key, sequence.getAndIncrement(), value));
    }

    @Override
    public @Nullable Task take() {
      return Numbered.toTask(queue.poll());
    }
  }

  /** A set drops ties, so each element has a random number, which needs no shared counter. */
  static final class SkipListSet implements OfTasks {
    private final ConcurrentSkipListSet<Numbered> set = new ConcurrentSkipListSet<>();

    @Override
    public void insert(long key, Object value) {
      set.add(new Numbered(key, ThreadLocalRandom.current().nextLong(), value));
    }

    @Override
    public @Nullable Task take() {
      return Numbered.toTask(set.pollFirst());
    }
  }

  /** PBQs picked at random, which gives up any bound on order. */
  static final class Sharded implements OfTasks {
    private final List<PriorityBlockingQueue<Task>> shards;

    Sharded(int count) {
      shards = Stream.generate(PriorityBlockingQueue<Task>::new).limit(count).toList();
    }

    @Override
    public void insert(long key, Object value) {
      shards.get(ThreadLocalRandom.current().nextInt(shards.size())).add(new Task(key, value));
    }

    @Override
    public @Nullable Task take() {
      int first = ThreadLocalRandom.current().nextInt(shards.size());
      Task task = null;
      for (int i = 0; i < shards.size() && task == null; i++) {
        task = shards.get((first + i) % shards.size()).poll();
      }
      return task;
    }
  }

  /** Keys only: this heap has no room for a value. */
  static final class Fastutil implements OfTasks {
    private static final Object NO_VALUE = new Object();

    private final LongHeapPriorityQueue heap = new LongHeapPriorityQueue();

    @Override
    public void insert(long key, Object value) {
      heap.enqueue(key);
    }

    @Override
    public @Nullable Task take() {
      return heap.isEmpty() ? null : new Task(heap.dequeueLong(), NO_VALUE);
    }

    @Override
    public void hold(KeyStream keys) {
      heap.enqueue(keys.after(heap.dequeueLong()));
    }
  }

  static final class JHeaps implements OfTasks {
    private final AddressableHeap<Long, Object> heap = new DaryArrayAddressableHeap<>(4);

    @Override
    public void insert(long key, Object value) {
      heap.insert(key, value);
    }

    @Override
    public @Nullable Task take() {
      if (heap.isEmpty()) {
        return null;
      }
      AddressableHeap.Handle<Long, Object> min = heap.deleteMin();
      return new Task(min.getKey(), min.getValue());
    }
  }

  /** A sequential heap behind one lock, taken once per call. */
  static final class Locked implements OfTasks {
    private final ReentrantLock lock = new ReentrantLock();
    private final OfTasks heap;

    Locked(OfTasks heap) {
      this.heap = heap;
    }

    @Override
    public void insert(long key, Object value) {
      lock.lock();
      try {
        heap.insert(key, value);
      } finally {
        lock.unlock();
      }
    }

    @Override
    public @Nullable Task take() {
      lock.lock();
      try {
        return heap.take();
      } finally {
        lock.unlock();
      }
    }
  }
}
