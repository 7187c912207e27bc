package io.concurrentpq.contract;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.concurrentpq.ConcurrentPQ;
import io.concurrentpq.Consistency;
import io.concurrentpq.Entry;
import java.lang.management.ManagementFactory;
import java.lang.ref.WeakReference;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntConsumer;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The rules that every queue keeps. A queue joins by extending this with a factory. */
public abstract class QueueContract {

  protected abstract <V> ConcurrentPQ<V> create();

  protected abstract Consistency declared();

  @Test
  void startsEmpty() {
    ConcurrentPQ<String> queue = create();
    assertEquals(declared(), queue.consistency());
    assertNull(queue.peek());
    assertNull(queue.deleteMin());
    assertEquals(0, queue.deleteMin(new long[2], new String[2], 0, 2));
    assertEquals(0, queue.size());
    assertTrue(queue.isEmpty());
  }

  @Test
  void aPublicClassHasAFactory() throws ReflectiveOperationException {
    Class<?> type = create().getClass();
    assumeTrue(Modifier.isPublic(type.getModifiers()), "an adapter");
    assertInstanceOf(type, type.getMethod("create").invoke(null));
  }

  @ParameterizedTest
  @ValueSource(longs = {0, 1, 2, 3, 4, 5, 6, 10})
  void followsTheModel(long seed) {
    ConcurrentPQ<Integer> queue = create();
    Model model = new Model(declared());
    SplittableRandom random = new SplittableRandom(seed);
    LongSupplier keys = Model.keys(seed);
    for (int step = 0; step < Rounds.of(8_000); step++) {
      boolean insert = random.nextInt(100) < (step / 2_000 % 2 == 0 ? 65 : 35);
      int batch = random.nextInt(30) == 0 ? random.nextInt(300) : -1;
      if (insert && batch < 0) {
        long key = keys.getAsLong();
        queue.insert(key, step);
        model.add(key, step);
      } else if (insert) {
        insertBatch(queue, model, LongStream.generate(keys).limit(batch + 2L).toArray());
      } else if (batch < 0) {
        model.deleted(queue.deleteMin());
      } else {
        deleteBatch(queue, model, batch);
      }
      if (random.nextInt(8) == 0) {
        model.checkFront(queue.peek());
        assertEquals(model.size(), queue.size());
        assertEquals(model.size() == 0, queue.isEmpty());
      }
    }
    model.drain(queue);
  }

  private static void insertBatch(ConcurrentPQ<Integer> queue, Model model, long[] keys) {
    Integer[] values = IntStream.range(0, keys.length).boxed().toArray(Integer[]::new);
    values[0] = null;
    long[] keysBefore = keys.clone();
    Integer[] valuesBefore = values.clone();
    queue.insertAll(keys, values, 1, keys.length - 2);
    assertArrayEquals(keysBefore, keys);
    assertArrayEquals(valuesBefore, values);
    for (int i = 1; i < keys.length - 1; i++) {
      model.add(keys[i], values[i]);
    }
  }

  private static void deleteBatch(ConcurrentPQ<Integer> queue, Model model, int max) {
    long[] keys = new long[max + 2];
    Integer[] values = new Integer[max + 2];
    int count = queue.deleteMin(keys, values, 1, max);
    assertEquals(Math.min(max, model.size()), count);
    for (int i = 1; i <= count; i++) {
      model.deleted(new Entry<>(keys[i], values[i]));
    }
    assertNull(values[0]);
    assertNull(values[count + 1]);
  }

  @Test
  void keepsEqualKeysAndEqualValues() {
    ConcurrentPQ<Integer> queue = create();
    Model model = new Model(declared());
    for (int i = 0; i <= 1000; i++) {
      queue.insert(Long.MAX_VALUE, i % 1000);
      model.add(Long.MAX_VALUE, i % 1000);
    }
    assertEquals(1001, queue.size());
    model.drain(queue);
  }

  @Test
  void refusesBadArgumentsBeforeAnyChange() {
    ConcurrentPQ<String> queue = create();
    queue.insert(1, "kept");
    long[] keys = {5, 6, 7};
    String[] values = {"a", "b", null};
    assertRefused(NullPointerException.class, "77", () -> queue.insert(77, null));
    assertRefused(NullPointerException.class, "[2]", () -> queue.insertAll(keys, values, 0, 3));
    for (int[] range : new int[][] {{-1, 1}, {0, -7}, {2, 9}, {1, Integer.MAX_VALUE}, {4, 0}}) {
      String named = "offset " + range[0] + " and length " + range[1];
      assertRefused(
          IndexOutOfBoundsException.class,
          named,
          () -> queue.insertAll(keys, values, range[0], range[1]));
      assertRefused(
          IndexOutOfBoundsException.class,
          named,
          () -> queue.deleteMin(keys, values, range[0], range[1]));
    }
    assertRefused(
        IndexOutOfBoundsException.class,
        "1 values",
        () -> queue.deleteMin(keys, new String[1], 0, 2));
    assertEquals(new Entry<>(1, "kept"), queue.deleteMin());
    assertNull(queue.deleteMin());
  }

  protected static void assertRefused(
      Class<? extends Throwable> type, String naming, Executable call) {
    String message = assertThrows(type, call).getMessage();
    assertTrue(message.contains(naming), message);
  }

  @Test
  void holdsNoValueThatHasLeft() {
    ConcurrentPQ<Object> queue = create();
    for (int i = 0; i < 3000; i++) {
      queue.insert(i * 7919L % 3000, new Object());
    }
    Memory.assertCollected(
        Stream.generate(() -> new WeakReference<>(queue.deleteMin().value())).limit(1501).toList());
    assertEquals(1499, queue.size());
  }

  @Test
  void givesMemoryBackAfterDraining() {
    int peak = 200_000;
    // A queue may load classes as it grows, and their tables are not its own.
    drainedFrom(peak / 5);
    long retained = Memory.retained(() -> drainedFrom(peak));
    assertTrue(retained < peak, retained + " bytes remain");
  }

  private ConcurrentPQ<String> drainedFrom(int peak) {
    ConcurrentPQ<String> queue = create();
    new SplittableRandom(1).longs(peak).forEach(key -> queue.insert(key, "value"));
    // A few stay, so that freeing storage only when empty does not pass.
    for (int i = 100; i < peak; i++) {
      assertNotNull(queue.deleteMin());
    }
    return queue;
  }

  @Test
  @Tag("own-jvm")
  void aStackOverflowAtAnyDepthLosesNothingAndHangsNobody() {
    Overflow.inEveryMode(ErrorProbe.class, getClass().getName());
  }

  @Test
  @Tag("own-jvm")
  void aHeapThatStaysFullLosesNothingAndHangsNobody() throws Exception {
    FullHeap.inSmallJvm(ErrorProbe.class, getClass().getName());
  }

  @Test
  @Tag("own-jvm")
  void aClassThatFailsToLoadLosesNothing() throws Exception {
    FailingLoader.inOwnJvm(ErrorProbe.class, getClass().getName());
  }

  @Test
  void servesThreadsThatLieAboutWhoTheyAre() {
    exchangeEntries(Threads::impostor, 4, 5_000);
  }

  @Test
  @Tag("own-jvm")
  void aFailedAllocationLosesNothing() throws Exception {
    List<String> flags = List.of("-Xmx16m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1");
    assertTrue(Jvm.run(flags, OutOfMemoryProbe.class, getClass().getName()).endsWith("intact"));
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 16})
  void losesAndDoublesNothing(int threads) {
    exchangeEntries(Thread::new, threads, 60_000 / threads);
  }

  @Test
  void servesVirtualThreads() throws ReflectiveOperationException {
    exchangeEntries(Threads.virtual(), 2_000, 20);
  }

  private void exchangeEntries(ThreadFactory factory, int threads, int rounds) {
    ConcurrentPQ<int[]> queue = create();
    AtomicIntegerArray seen = new AtomicIntegerArray(threads * rounds);
    Threads.run(
        factory,
        threads,
        index -> {
          for (int i = index * rounds; i < (index + 1) * rounds; i++) {
            // A plain write, which the deleter must see.
            queue.insert(i % 97, new int[] {i});
            Entry<int[]> entry = queue.deleteMin();
            while (entry == null) {
              // Each thread deletes after it inserts, so there is always an entry, though a weaker
              // queue need not find one that came and went during the call.
              assertNotEquals(Consistency.LINEARIZABLE, declared());
              entry = queue.deleteMin();
            }
            assertEquals(entry.value()[0] % 97, entry.key());
            assertEquals(1, seen.incrementAndGet(entry.value()[0]));
          }
        });
    assertEquals(0, queue.size());
    assertNull(queue.deleteMin());
  }

  @Test
  void aWellStockedQueueNeverLooksEmpty() {
    ConcurrentPQ<Integer> queue = create();
    // More than all the deletes to come, so some of these stay throughout every call.
    IntStream.range(0, 20_001).forEach(i -> queue.insert(i, i));
    Threads.run(
        8,
        index -> {
          for (int i = 0; i < 2_500; i++) {
            assertNotNull(queue.peek());
            assertNotNull(queue.deleteMin());
          }
        });
    assertEquals(1, queue.size());
  }

  @Test
  @Tag("heavy")
  void entriesThatKeepMovingNeverLookLikeNone() {
    ConcurrentPQ<Integer> queue = create();
    // Each thread holds one at most, but no entry need stay for the whole of another's call.
    IntStream.range(0, 3).forEach(i -> queue.insert(i, i));
    Threads.run(
        2,
        index -> {
          SplittableRandom random = new SplittableRandom(index);
          for (int i = 0; i < 100_000; i++) {
            assertNotNull(queue.deleteMin());
            assertNotNull(queue.peek());
            assertFalse(queue.isEmpty());
            queue.insert(random.nextInt(4) - i, i);
          }
        });
  }

  @Test
  void aSoleConsumerThatSawAnEntryGetsOne() {
    ConcurrentPQ<Integer> queue = create();
    Threads.run(
        2,
        index -> {
          for (int i = 0; i < 20_000; i++) {
            if (index == 0) {
              queue.insert(-i, i);
            } else {
              Threads.await(() -> !queue.isEmpty());
              assertNotNull(queue.deleteMin());
            }
          }
        });
  }

  @Test
  @Tag("heavy")
  void strandsNothingWithAThreadThatEnded() {
    ConcurrentPQ<Integer> queue = create();
    Model model = new Model(declared());
    Threads.run(50, index -> queue.insert(index, index));
    IntStream.range(0, 50).forEach(i -> model.add(i, i));
    model.drain(queue);
  }

  @Test
  @Tag("heavy")
  void noThreadStarvesOrLosesItsInterruptFlag() {
    ConcurrentPQ<String> queue = create();
    IntStream.range(0, 1000).forEach(i -> queue.insert(i, "value"));
    assertNobodyStarves(
        done -> {
          Entry<String> entry = queue.deleteMin();
          queue.insert(entry.key() + done % 1000, entry.value());
        });
  }

  /**
   * Eight threads repeat a step, each until the slowest has done its share. Progress is counted in
   * the others' steps, which a slow machine does not add to.
   */
  protected static void assertNobodyStarves(IntConsumer step) {
    int share = 5_000;
    AtomicInteger unfinished = new AtomicInteger(8);
    AtomicLong steps = new AtomicLong();
    Threads.run(
        8,
        index -> {
          Thread.currentThread().interrupt();
          for (int done = 1; unfinished.get() > 0; done++) {
            step.accept(done);
            if (done == share) {
              unfinished.decrementAndGet();
            }
            if (done % 1024 == 0) {
              assertTrue(steps.addAndGet(1024) < 2_000L * share, "a thread is starving");
            }
          }
          assertTrue(Thread.interrupted());
        });
  }

  @Test
  void startsNoThread() {
    long before = ManagementFactory.getThreadMXBean().getTotalStartedThreadCount();
    for (int queues = 0; queues < 20; queues++) {
      ConcurrentPQ<Integer> queue = create();
      IntStream.range(0, 1000).forEach(i -> queue.insert(i, i));
      assertEquals(1000, queue.deleteMin(new long[1000], new Integer[1000], 0, 1000));
    }
    // The test runner may start a thread or two of its own meanwhile.
    assertTrue(ManagementFactory.getThreadMXBean().getTotalStartedThreadCount() - before < 10);
  }
}
