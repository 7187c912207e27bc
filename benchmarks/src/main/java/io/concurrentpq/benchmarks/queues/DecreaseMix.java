package io.concurrentpq.benchmarks.queues;

import static java.util.Objects.requireNonNull;

import io.concurrentpq.Entry;
import io.concurrentpq.Handle;
import io.concurrentpq.MutablePQ;
import io.concurrentpq.benchmarks.Defaults;
import io.concurrentpq.examples.queues.QueueKind;
import java.util.SplittableRandom;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.locks.ReentrantLock;
import org.jheaps.AddressableHeap;
import org.jheaps.array.BinaryArrayAddressableHeap;
import org.jheaps.array.DaryArrayAddressableHeap;
import org.jheaps.tree.FibonacciHeap;
import org.jheaps.tree.PairingHeap;
import org.jheaps.tree.RankPairingHeap;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/**
 * An operation is one delete, one insert, and three decreases of random live entries, each by up to
 * a quarter of its distance from the deleted key.
 */
public class DecreaseMix extends Defaults {
  private static final long SPAN = 1L << 40;

  @Param({
    "partition",
    "bgpq",
    "champ",
    "jheaps-binary",
    "jheaps-4ary",
    "jheaps-8ary",
    "jheaps-pairing",
    "jheaps-rank-pairing",
    "jheaps-fibonacci"
  })
  public String queue;

  @Param("1000000")
  public int size;

  private Addressable heap;

  /**
   * The latest handle of each item. An item's number is its value, and it is queued at most once.
   */
  private AtomicReferenceArray<Object> handles;

  @Setup
  public void fill() {
    heap =
        switch (queue) {
          case "jheaps-binary" -> new LockedJHeaps(new BinaryArrayAddressableHeap<>());
          case "jheaps-4ary" -> new LockedJHeaps(new DaryArrayAddressableHeap<>(4));
          case "jheaps-8ary" -> new LockedJHeaps(new DaryArrayAddressableHeap<>(8));
          case "jheaps-pairing" -> new LockedJHeaps(new PairingHeap<>());
          case "jheaps-rank-pairing" -> new LockedJHeaps(new RankPairingHeap<>());
          case "jheaps-fibonacci" -> new LockedJHeaps(new FibonacciHeap<>());
          default -> new Ours((MutablePQ<Item>) QueueKind.named(queue).<Item>create(1));
        };
    handles = new AtomicReferenceArray<>(size);
    SplittableRandom random = new SplittableRandom(1);
    for (int number = 0; number < size; number++) {
      handles.set(number, heap.add(random.nextLong(SPAN), new Item(number)));
    }
  }

  @Benchmark
  public void mix() {
    ThreadLocalRandom random = ThreadLocalRandom.current();
    Entry<Item> min = heap.deleteMin();
    handles.setRelease(
        min.value().number, heap.add(min.key() + random.nextLong(SPAN), min.value()));
    for (int i = 0; i < 3; i++) {
      heap.decrease(handles.getAcquire(random.nextInt(size)), min.key(), random.nextDouble(0.25));
    }
  }

  private static long lowered(long key, long floor, double share) {
    return key - (long) (Math.max(0, key - floor) * share);
  }

  private record Item(int number) {}

  private interface Addressable {
    Object add(long key, Item item);

    Entry<Item> deleteMin();

    void decrease(Object handle, long floor, double share);
  }

  private record Ours(MutablePQ<Item> queue) implements Addressable {
    @Override
    public Object add(long key, Item item) {
      return queue.add(key, item);
    }

    @Override
    public Entry<Item> deleteMin() {
      return requireNonNull(queue.deleteMin());
    }

    @Override
    @SuppressWarnings("unchecked")
    public void decrease(Object handle, long floor, double share) {
      Handle<Item> own = (Handle<Item>) handle;
      queue.decreaseKey(own, lowered(own.key(), floor, share));
    }
  }

  private static final class LockedJHeaps implements Addressable {
    private static final Item DELETED = new Item(-1);

    private final ReentrantLock lock = new ReentrantLock();
    private final AddressableHeap<Long, Item> heap;

    LockedJHeaps(AddressableHeap<Long, Item> heap) {
      this.heap = heap;
    }

    @Override
    public Object add(long key, Item item) {
      lock.lock();
      try {
        return heap.insert(key, item);
      } finally {
        lock.unlock();
      }
    }

    @Override
    public Entry<Item> deleteMin() {
      lock.lock();
      try {
        AddressableHeap.Handle<Long, Item> min = heap.deleteMin();
        Entry<Item> entry = new Entry<>(min.getKey(), min.getValue());
        // JHeaps throws on a stale handle and has no test for one.
        min.setValue(DELETED);
        return entry;
      } finally {
        lock.unlock();
      }
    }

    @Override
    @SuppressWarnings({"unchecked", "ReferenceEquality"})
    public void decrease(Object handle, long floor, double share) {
      AddressableHeap.Handle<Long, Item> own = (AddressableHeap.Handle<Long, Item>) handle;
      lock.lock();
      try {
        if (own.getValue() != DELETED) {
          own.decreaseKey(lowered(own.getKey(), floor, share));
        }
      } finally {
        lock.unlock();
      }
    }
  }
}
