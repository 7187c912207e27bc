package io.concurrentpq.champ;

import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.Entry;
import io.concurrentpq.MutablePQ;
import io.concurrentpq.contract.MutableQueueContract;
import io.concurrentpq.contract.Threads;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;

class ChampHeapTest extends MutableQueueContract {

  @Override
  protected <V> MutablePQ<V> create() {
    return ChampHeap.create();
  }

  /** The holder acts as a run of slow calls would, each of which starts by locking the root. */
  @Test
  void aThreadThatRetakesASlotCannotKeepIt() throws Exception {
    ChampHeap<String> heap = ChampHeap.create();
    heap.insert(1, "only");
    heap.slots.lockIfOccupied(1);
    Threads.Running<Entry<String>> waiter = Threads.start(heap::deleteMin).parked();
    int retakes = 0;
    do {
      assertTrue(retakes++ < 100, "the waiter was passed over 100 times");
      LockSupport.parkNanos(5_000_000);
      heap.slots.unlock(1);
      heap.slots.waitPolicy.admit();
    } while (heap.slots.lockIfOccupied(1));
    waiter.get();
  }
}
