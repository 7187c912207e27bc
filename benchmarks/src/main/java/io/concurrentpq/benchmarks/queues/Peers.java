package io.concurrentpq.benchmarks.queues;

import static java.util.Objects.requireNonNull;

import io.concurrentpq.benchmarks.KeyStream;
import it.unimi.dsi.fastutil.longs.LongHeapPriorityQueue;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Stream;
import org.jheaps.AddressableHeap;
import org.jheaps.array.DaryArrayAddressableHeap;
import org.jspecify.annotations.Nullable;

/** What people use today. */
final class Peers {

  private Peers() {}

  /** A queue whose entries are {@link Element}s. */
  interface OfElements extends MeasuredQueue {
    @Nullable Element take();

    @Override
    default long poll() {
      Element element = take();
      return element == null ? EMPTY : element.key();
    }

    @Override
    default void hold(KeyStream keys) {
      Element element = requireNonNull(take());
      insert(keys.after(element.key()), element.value());
    }
  }

  record OfQueue(Queue<Element> queue) implements OfElements {
    @Override
    public void insert(long key, Object value) {
      queue.add(new Element(key, value));
    }

    @Override
    public @Nullable Element take() {
      return queue.poll();
    }
  }

  /** An element with a tie-breaker. */
  record Numbered(long key, long number, Object value) implements Comparable<Numbered> {
    @Override
    public int compareTo(Numbered other) {
      return key == other.key ? Long.compare(number, other.number) : Long.compare(key, other.key);
    }

    static @Nullable Element toElement(@Nullable Numbered numbered) {
      return numbered == null ? null : new Element(numbered.key, numbered.value);
    }
  }

  /** A set drops ties, so each element has a random number, which needs no shared counter. */
  static final class SkipListSet implements OfElements {
    private final ConcurrentSkipListSet<Numbered> set = new ConcurrentSkipListSet<>();

    @Override
    public void insert(long key, Object value) {
      set.add(new Numbered(key, ThreadLocalRandom.current().nextLong(), value));
    }

    @Override
    public @Nullable Element take() {
      return Numbered.toElement(set.pollFirst());
    }
  }

  /** PBQs picked at random, which gives up any bound on order. */
  static final class Sharded implements OfElements {
    private final List<PriorityBlockingQueue<Element>> shards;

    Sharded(int count) {
      shards = Stream.generate(PriorityBlockingQueue<Element>::new).limit(count).toList();
    }

    @Override
    public void insert(long key, Object value) {
      shards.get(ThreadLocalRandom.current().nextInt(shards.size())).add(new Element(key, value));
    }

    @Override
    public @Nullable Element take() {
      int first = ThreadLocalRandom.current().nextInt(shards.size());
      Element element = null;
      for (int i = 0; i < shards.size() && element == null; i++) {
        element = shards.get((first + i) % shards.size()).poll();
      }
      return element;
    }
  }

  /** Keys only: this heap has no room for a value. */
  static final class Fastutil implements OfElements {
    private static final Object NO_VALUE = new Object();

    private final LongHeapPriorityQueue heap = new LongHeapPriorityQueue();

    @Override
    public void insert(long key, Object value) {
      heap.enqueue(key);
    }

    @Override
    public @Nullable Element take() {
      return heap.isEmpty() ? null : new Element(heap.dequeueLong(), NO_VALUE);
    }

    @Override
    public void hold(KeyStream keys) {
      heap.enqueue(keys.after(heap.dequeueLong()));
    }
  }

  static final class JHeaps implements OfElements {
    private final AddressableHeap<Long, Object> heap = new DaryArrayAddressableHeap<>(4);

    @Override
    public void insert(long key, Object value) {
      heap.insert(key, value);
    }

    @Override
    public @Nullable Element take() {
      if (heap.isEmpty()) {
        return null;
      }
      AddressableHeap.Handle<Long, Object> min = heap.deleteMin();
      return new Element(min.getKey(), min.getValue());
    }
  }

  /** A sequential heap behind one lock, taken once per call. */
  static final class Locked implements OfElements {
    private final ReentrantLock lock = new ReentrantLock();
    private final OfElements heap;

    Locked(OfElements heap) {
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
    public @Nullable Element take() {
      lock.lock();
      try {
        return heap.take();
      } finally {
        lock.unlock();
      }
    }
  }
}
