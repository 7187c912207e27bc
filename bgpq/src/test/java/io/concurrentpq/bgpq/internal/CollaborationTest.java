package io.concurrentpq.bgpq.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;

import io.concurrentpq.bgpq.internal.kernel.Run;
import io.concurrentpq.bgpq.internal.kernel.ScalarKernel;
import io.concurrentpq.bgpq.internal.kernel.SortSplit;
import io.concurrentpq.contract.Threads;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** Stops calls inside the tree, through the kernel, to force the interleavings that matter. */
class CollaborationTest {
  private static final int K = 4;

  /** Stalls the next merge of a chosen thread. */
  private static final class GatedKernel extends SortSplit {
    final Semaphore arrived = new Semaphore(0);
    final Semaphore proceed = new Semaphore(0);
    volatile Thread victim;

    @Override
    public void merge(
        long[] from, int start, int length, long[] low, int lowStart, long[] high, int highStart) {
      if (Thread.currentThread() == victim) {
        victim = null;
        arrived.release();
        proceed.acquireUninterruptibly();
      }
      ScalarKernel.INSTANCE.merge(from, start, length, low, lowStart, high, highStart);
    }
  }

  private final GatedKernel kernel = new GatedKernel();
  private final List<Long> inserted = new CopyOnWriteArrayList<>();
  private Engine engine;

  @Test
  @SuppressWarnings("LockNotBeforeTry") // The test stands for a holder that has stalled.
  void deleterTakesTheBatchOfAnInsertInFlight() throws Exception {
    prefill(false);
    // Position 8 is the target, by way of 2 and 4. The insert stalls at 2.
    Threads.Running<?> inserter = stalledInsert(45, 55, 405, 505, 999);
    Node target = engine.tree().at(8);
    assertEquals(Node.TARGET, target.state);

    Threads.Running<List<Long>> deleter = Threads.start(() -> delete(K + 1));
    Threads.await(() -> target.state == Node.MARKED);
    // With node 4 shut, the insert can finish only by breaking off to hand its batch over.
    Node next = engine.tree().at(4);
    next.lock();
    kernel.proceed.release();
    inserter.get();
    next.unlock();

    assertEquals(List.of(0L, 10L, 20L, 30L, 40L), deleter.get());
    assertEquals(Node.EMPTY, target.state);
    assertRestComesOutInOrder(K + 1);
  }

  @Test
  void aBatchThatWasHandedOffIsHiddenFromSiftDowns() {
    prefill(false);
    Node target = engine.tree().addTarget();
    Inserter inserter = new TopDownInserter(engine.tree());
    inserter.begin(target);
    target.state = Node.MARKED;
    inserter.finish(target, Run.allocate(K), Run.allocate(2 * K));
    assertNull(new Deletion(engine.tree()).step(engine.tree().at(4), Run.allocate(2 * K)));
  }

  @Test
  void twoInsertsWorkInTheTreeAtOnce() throws Exception {
    prefill(false);
    insert(300, 310, 320, 330, 340, 350, 360, 370, 380, 390, 400, 410);
    // This insert stalls in node 2, on its way to 11. The next goes to 12, through node 3.
    Threads.Running<?> inserter = stalledInsert(45, 55, 505, 515, 999);
    insert(85, 95, 600, 610);
    assertEquals(Node.AVAILABLE, engine.tree().at(12).state);
    assertEquals(List.of(0L, 10L), delete(2));
    assertFalse(inserter.result().isDone());
    kernel.proceed.release();
    inserter.get();
    assertRestComesOutInOrder(2);
  }

  @Test
  void aRefillDoesNotOvertakeAClimber() throws Exception {
    prefill(true);
    Threads.Running<?> climber = stalledInsert(35, 36, 405, 505, 999);
    Threads.Running<List<Long>> deleter = Threads.start(() -> delete(K + 1)).parked();
    kernel.proceed.release();
    climber.get();
    assertEquals(List.of(0L, 10L, 20L, 30L, 35L), deleter.get());
    assertRestComesOutInOrder(K + 1);
  }

  /** Fills the root, positions 2 to 7 and nothing else, with 0, 10, 20 and so on. */
  private void prefill(boolean bottomUp) {
    engine = new Engine(K, kernel, bottomUp);
    insert(LongStream.range(0, 7 * K).map(i -> 10 * i).toArray());
    engine.lock();
    try {
      engine.reserve();
    } finally {
      engine.unlock();
    }
  }

  private Threads.Running<?> stalledInsert(long... keys) throws InterruptedException {
    insert(Arrays.copyOf(keys, K));
    Threads.Running<?> inserter =
        Threads.start(
            () -> {
              kernel.victim = Thread.currentThread();
              insert(keys[K]);
              return null;
            });
    kernel.arrived.acquire();
    return inserter;
  }

  private void insert(long... keys) {
    for (long key : keys) {
      inserted.add(key);
      engine.lock();
      try {
        engine.reserve();
        engine.add(key, -key);
      } finally {
        engine.unlock();
      }
    }
  }

  private List<Long> delete(int count) {
    List<Long> keys = new ArrayList<>();
    engine.lock();
    try {
      while (keys.size() < count && engine.exposeMin()) {
        assertEquals(-engine.key(0), engine.payload(0));
        keys.add(engine.key(0));
        engine.dropMin();
      }
    } finally {
      engine.unlock();
    }
    return keys;
  }

  private void assertRestComesOutInOrder(int gone) {
    assertEquals(inserted.stream().sorted().skip(gone).toList(), delete(Integer.MAX_VALUE));
  }
}
