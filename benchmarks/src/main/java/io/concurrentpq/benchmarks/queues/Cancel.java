package io.concurrentpq.benchmarks.queues;

import io.concurrentpq.MutablePQ;
import io.concurrentpq.benchmarks.Defaults;
import io.concurrentpq.examples.queues.QueueKind;
import java.util.SplittableRandom;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.LongPredicate;
import org.jheaps.AddressableHeap;
import org.jheaps.array.DaryArrayAddressableHeap;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** At constant size, inserts an entry and cancels it, as with a timeout that does not fire. */
public class Cancel extends Defaults {
  @Param({"partition", "bgpq", "champ", "jheaps-locked", "pbq"})
  public String queue;

  @Param("100000")
  public int size;

  private final SplittableRandom random = new SplittableRandom(1);
  private final Object value = new Object();
  private LongPredicate insertAndCancel;

  @Setup
  public void fill() {
    if (queue.equals("pbq")) {
      // Identity is the cheapest equals that PBQ's search could meet.
      PriorityBlockingQueue<long[]> pbq =
          new PriorityBlockingQueue<>(size, (a, b) -> Long.compare(a[0], b[0]));
      random.longs(size).forEach(key -> pbq.add(new long[] {key}));
      insertAndCancel =
          key -> {
            long[] element = {key};
            return pbq.add(element) && pbq.remove(element);
          };
    } else if (queue.equals("jheaps-locked")) {
      AddressableHeap<Long, Object> heap = new DaryArrayAddressableHeap<>(4);
      ReentrantLock lock = new ReentrantLock();
      random.longs(size).forEach(key -> heap.insert(key, value));
      insertAndCancel =
          key -> {
            AddressableHeap.Handle<Long, Object> handle;
            lock.lock();
            try {
              handle = heap.insert(key, value);
            } finally {
              lock.unlock();
            }
            lock.lock();
            try {
              handle.delete();
              return true;
            } finally {
              lock.unlock();
            }
          };
    } else {
      MutablePQ<Object> mutable = (MutablePQ<Object>) QueueKind.named(queue).create(1);
      random.longs(size).forEach(key -> mutable.add(key, value));
      insertAndCancel = key -> mutable.remove(mutable.add(key, value));
    }
  }

  @Benchmark
  public boolean insertThenCancel() {
    return insertAndCancel.test(ThreadLocalRandom.current().nextLong());
  }
}
