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
import java.util.function.Supplier;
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
        long[] low, int lowStart, long[] high, int highStart, int length, long[] scratch) {
      if (Thread.currentThread() == victim) {
        victim = null;
        arrived.release();
        proceed.acquireUninterruptibly();
      }
      ScalarKernel.INSTANCE.merge(low, lowStart, high, highStart, length, scratch);
    }
  }

  private final GatedKernel kernel = new GatedKernel();
  private final List<Long> inserted = new CopyOnWriteArrayList<>();
  private Engine engine;

  @Test
  @SuppressWarnings("LockNotBeforeTry") // The test stands for a holder that has stalled.
  void deleterTakesTheBatchOfAnInsertInFlight() throws Exception {
    prefill(false);
    // Position 11 is the target, by way of 2 and 5. The insert stalls at 2.
    Threads.Running<?> inserter = stalledInsert(45, 55, 405, 505, 999);
    Node target = engine.tree().at(11);
    assertEquals(Node.TARGET, target.state);

    Threads.Running<List<Long>> deleter = Threads.start(() -> delete(K + 1));
    Threads.await(() -> target.state == Node.MARKED);
    // With node 5 shut, the insert can finish only by breaking off to hand its batch over.
    Node next = engine.tree().at(5);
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
    engine.tree().reserveTarget();
    Node target = engine.tree().addTarget();
    Inserter inserter = new TopDownInserter(engine.tree());
    inserter.begin(target);
    target.state = Node.MARKED;
    inserter.finish(target, Run.allocate(K), Run.allocate(2 * K));
    assertNull(new Deletion(engine.tree()).step(engine.tree().at(5), Run.allocate(2 * K)));
  }

  @Test
  void twoInsertsWorkInTheTreeAtOnce() throws Exception {
    prefill(false);
    insert(300, 310, 320, 330, 340, 350, 360, 370, 380, 390, 400, 410, 420, 430, 440, 450);
    // This insert stalls in node 4, on its way to 19. The next goes to 20, through node 5.
    Threads.Running<?> inserter = stalledInsert(85, 95, 505, 515, 999);
    insert(125, 135, 600, 610);
    assertEquals(Node.AVAILABLE, engine.tree().at(20).state);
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

  @Test
  void aLongDeleteLetsGoOfTheRootBetweenBlocksAndStillAscends() throws Exception {
    engine = new Engine(K, kernel, false);
    insert(LongStream.range(0, 16 * K).map(i -> 10 * (i * 37 % (16 * K))).toArray());
    long[] keys = new long[1 + 5 * K];
    long[] values = new long[1 + 5 * K];
    flushBuffer();
    // The second block refills the root, and its sift-down then waits for this node.
    Node below = engine.tree().at(4);
    Threads.Running<Integer> deleter;
    below.lock();
    try {
      deleter = Threads.start(() -> Batches.of(engine).deleteMin(keys, values, 1, 5 * K)).parked();
      assertEquals(14 * K, engine.rootLock.sizeOf(engine));
      insert(5, -5, 15);
    } finally {
      below.unlock();
    }

    assertEquals(5 * K, deleter.get());
    List<Long> expected = inserted.stream().sorted().limit(5 * K).toList();
    assertEquals(expected, Arrays.stream(keys).skip(1).boxed().toList());
    assertEquals(expected, Arrays.stream(values).skip(1).mapToObj(value -> -value).toList());
  }

  @Test
  void aLongInsertLetsGoOfTheRootBetweenBlocks() throws Exception {
    prefill(false);
    long[] keys = {45, 55, 405, 505, 1, 2, 3, 4};
    long[] values = Arrays.stream(keys).map(key -> -key).toArray();
    Arrays.stream(keys).forEach(inserted::add);
    Threads.Running<?> inserter =
        stalled(
            () -> {
              Batches.of(engine).insertAll(keys, values, 0, 2 * K);
              return null;
            });

    assertEquals(8 * K, engine.rootLock.sizeOf(engine));
    assertEquals(List.of(0L), delete(1));
    kernel.proceed.release();
    inserter.get();
    assertRestComesOutInOrder(1);
  }

  /** Fills the root and positions 2, 4, 5, 8, 9 and 10, with 0, 10, 20 and so on. */
  private void prefill(boolean bottomUp) {
    engine = new Engine(K, kernel, bottomUp);
    insert(LongStream.range(0, 7 * K).map(i -> 10 * i).toArray());
    flushBuffer();
  }

  private void flushBuffer() {
    engine.lock();
    try {
      engine.reserve();
    } finally {
      engine.unlock();
    }
  }

  private Threads.Running<?> stalledInsert(long... keys) throws InterruptedException {
    insert(Arrays.copyOf(keys, K));
    return stalled(
        () -> {
          insert(keys[K]);
          return null;
        });
  }

  /** Starts the call, and returns once it has stalled in its first merge. */
  private <T> Threads.Running<T> stalled(Supplier<T> call) throws InterruptedException {
    Threads.Running<T> running =
        Threads.start(
            () -> {
              kernel.victim = Thread.currentThread();
              return call.get();
            });
    kernel.arrived.acquire();
    return running;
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
