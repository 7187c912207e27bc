package io.concurrentpq.champ;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import io.concurrentpq.ConcurrentPQ;
import io.concurrentpq.Consistency;
import io.concurrentpq.contract.QueueContract;
import io.concurrentpq.contract.Threads;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.Semaphore;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class HuntHeapTest extends QueueContract {
  private final StallingSlots slots = new StallingSlots();
  private final HuntHeap<Long> heap = new HuntHeap<>(slots);

  @Override
  protected <V> ConcurrentPQ<V> create() {
    return HuntHeap.create();
  }

  @Override
  protected Consistency declared() {
    return Consistency.LINEARIZABLE;
  }

  @Test
  void aStalledDeleteHidesNoEntry() throws Exception {
    insert(1, 2);
    Threads.Running<Long> stalled = stallBeforeLocking(1, () -> heap.deleteMin().value());
    Threads.Running<Long> other =
        Threads.start(
            () -> {
              long first = heap.deleteMin().value();
              insert(9);
              return first;
            });
    Threads.await(() -> other.thread().getState() != Thread.State.RUNNABLE);
    slots.proceed.release();
    assertEquals(Set.of(1L, 2L), Set.of(stalled.get(), other.get()));
    assertEquals(9, heap.deleteMin().value());
  }

  @Test
  void anInsertWhoseParentWasEmptiedLeavesNoTagOnTheRoot() throws Exception {
    insert(1, 2, 10, 3, 50, 11, 12);
    Threads.Running<Long> stalled = stallBeforeLocking(4, () -> insert(20));
    insert(60);
    LongStream.of(1, 2, 3, 10, 11, 12).forEach(key -> assertEquals(key, heap.deleteMin().value()));
    assertNotEquals(Slots.AVAILABLE, slots.tag(1));
    slots.proceed.release();
    stalled.get();
    assertEquals(Slots.AVAILABLE, slots.tag(1));
    insert(5);
    LongStream.of(5, 20, 50, 60).forEach(key -> assertEquals(key, heap.deleteMin().value()));
  }

  private long insert(long... keys) {
    LongStream.of(keys).forEach(key -> heap.insert(key, key));
    return keys.length;
  }

  private Threads.Running<Long> stallBeforeLocking(int position, Callable<Long> call)
      throws InterruptedException {
    Threads.Running<Long> running =
        Threads.start(
            () -> {
              slots.position = position;
              slots.victim = Thread.currentThread();
              return call.call();
            });
    slots.arrived.acquire();
    return running;
  }

  private static final class StallingSlots extends Slots<Long> {
    final Semaphore arrived = new Semaphore(0);
    final Semaphore proceed = new Semaphore(0);
    volatile Thread victim;
    volatile int position;

    @Override
    boolean lockIfOccupied(int wanted) {
      if (Thread.currentThread() == victim && wanted == position) {
        victim = null;
        arrived.release();
        proceed.acquireUninterruptibly();
      }
      return super.lockIfOccupied(wanted);
    }
  }
}
