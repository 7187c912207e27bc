package io.concurrentpq.worklist;

import static io.concurrentpq.worklist.AnyLoop.ADAPTIVE;
import static java.lang.Thread.State.TIMED_WAITING;
import static java.lang.Thread.State.WAITING;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.contract.FullHeap;
import io.concurrentpq.contract.Memory;
import io.concurrentpq.contract.Overflow;
import io.concurrentpq.contract.Rounds;
import io.concurrentpq.contract.Threads;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.PriorityQueue;
import java.util.SplittableRandom;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What both stealing loops promise. */
abstract class StealingContract {

  private final boolean boxed;
  private final List<Thread> started = new CopyOnWriteArrayList<>();
  private ThreadFactory threads = Threads::impostor;

  StealingContract(boolean boxed) {
    this.boxed = boxed;
  }

  private AnyLoop loop(int workers) {
    return loop(workers, ADAPTIVE);
  }

  private AnyLoop loop(int workers, int batchSize) {
    return new AnyLoop(
        boxed,
        workers,
        batchSize,
        task -> {
          Thread thread = threads.newThread(task);
          started.add(thread);
          return thread;
        });
  }

  @AfterEach
  void noThreadIsLeft() {
    assertEquals(0, started.stream().filter(Thread::isAlive).count());
    started.clear();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 8, 64})
  void eachEntryRunsOnce(int workers) throws InterruptedException {
    runHistories(workers);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 64})
  void eachEntryRunsOnceOnVirtualThreads(int workers) throws Exception {
    threads = Threads.virtual();
    runHistories(workers);
  }

  private void runHistories(int workers) throws InterruptedException {
    SplittableRandom random = new SplittableRandom(workers);
    for (int round = 0; round < Rounds.of(1); round++) {
      for (KeyShape shape : KeyShape.values()) {
        int batchSize = random.nextBoolean() ? ADAPTIVE : 1 << random.nextInt(14);
        runTree(loop(workers, batchSize), shape, Rounds.of(30_000), random);
        // Most of a short run is its ending.
        runTree(loop(workers, batchSize), shape, 1 + random.nextInt(40), random);
      }
    }
  }

  /** The tree has chains and bursts, and now and then a task stalls for thieves to find. */
  private void runTree(AnyLoop loop, KeyShape shape, int size, SplittableRandom random)
      throws InterruptedException {
    int[] firstChild = new int[size + 1];
    firstChild[0] = 1;
    for (int node = 0; node < size; node++) {
      int children = random.nextInt(2000) == 0 ? 700 : random.nextInt(3);
      firstChild[node + 1] = Math.min(size, Math.max(node + 2, firstChild[node] + children));
    }
    boolean[] added = new boolean[size];
    added[0] = true;
    AtomicIntegerArray runs = new AtomicIntegerArray(size);
    long tasks =
        loop.run(
            new long[] {shape.key(0)},
            new long[] {0},
            (key, value, worker) -> {
              int node = (int) value;
              assertTrue(added[node]);
              assertEquals(shape.key(node), key);
              for (int child = firstChild[node]; child < firstChild[node + 1]; child++) {
                added[child] = true;
                worker.add(shape.key(child), child);
              }
              if (node % 1024 == 7) {
                LockSupport.parkNanos(50_000);
              }
              runs.incrementAndGet(node);
            });
    assertEquals(size, tasks, shape + " on " + loop);
    assertTrue(IntStream.range(0, size).allMatch(node -> runs.get(node) == 1));
    noThreadIsLeft();
  }

  @Test
  void aRunWithNoEntriesEnds() throws InterruptedException {
    assertEquals(0, loop(8).run(0, (key, value, worker) -> worker.add(key, value)));
  }

  @ParameterizedTest
  @EnumSource
  void oneWorkerWithBatchesOfOneKeepsExactOrder(KeyShape shape) throws InterruptedException {
    PriorityQueue<Long> model = new PriorityQueue<>(List.of(0L));
    AtomicInteger added = new AtomicInteger();
    long tasks =
        loop(1, 1)
            .run(
                1,
                (key, value, worker) -> {
                  assertEquals(model.remove(), key);
                  for (int i = 0; i < 2 && added.get() < 10_000; i++) {
                    long next = shape.key(added.getAndIncrement());
                    model.add(next);
                    worker.add(next, 0);
                  }
                });
    assertEquals(10_001, tasks);
  }

  @Test
  void aThinTrailOfSmallKeysDragsFewOthersAlong() throws InterruptedException {
    int steps = 200;
    long tasks =
        loop(1)
            .run(
                100_000,
                (key, value, worker) -> {
                  if (value == -steps) {
                    worker.stop();
                  } else if (value <= 0) {
                    worker.add(0, value - 1);
                  }
                });
    assertTrue(tasks < 25L * steps, tasks + " tasks");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 10, 5000})
  void othersRunAllThatABlockedTaskHoldsBack(int entries) throws InterruptedException {
    // Its worker has entries in its batch, its heap and its buffer.
    AtomicInteger done = new AtomicInteger();
    loop(2)
        .run(
            entries,
            (key, value, worker) -> {
              if (value == 0) {
                IntStream.range(0, entries).forEach(i -> worker.add(i, 1));
                Threads.await(() -> done.get() == 2 * entries - 1);
              }
              done.incrementAndGet();
            });
    assertEquals(2 * entries, done.get());
  }

  @Test
  void aBusyWorkerTakesTheSmallerKeysOfABlockedOne() throws InterruptedException {
    CountDownLatch rescued = new CountDownLatch(1);
    loop(2)
        .run(
            2,
            (key, value, worker) -> {
              if (value == 0) {
                worker.add(0, 2);
                Threads.await(() -> rescued.getCount() == 0);
              } else if (value == 2) {
                rescued.countDown();
              } else if (rescued.getCount() > 0) {
                worker.add(key + 1, 1);
              }
            });
    assertEquals(0, rescued.getCount());
  }

  @Test
  void aBusyWorkerTakesTheSmallerKeysOfOneThatHasNotStarted() throws InterruptedException {
    CountDownLatch rescued = new CountDownLatch(1);
    threads =
        work ->
            new Thread(
                () -> {
                  Threads.await(() -> rescued.getCount() == 0);
                  work.run();
                });
    long tasks =
        loop(2)
            .run(
                2,
                (key, value, worker) -> {
                  if (value == 1) {
                    rescued.countDown();
                  } else if (rescued.getCount() > 0) {
                    worker.add(key + 1, 0);
                  }
                });
    assertTrue(tasks < 100, tasks + " tasks");
  }

  @Test
  void idleWorkersSleepAndThenAllJoinIn() throws Exception {
    threads = Thread::new;
    Semaphore gate = new Semaphore(0);
    AtomicIntegerArray byIndex = new AtomicIntegerArray(8);
    CountDownLatch together = new CountDownLatch(8);
    LongStealingLoop.Task task =
        (key, value, worker) -> {
          if (value == 0) {
            gate.acquireUninterruptibly();
            IntStream.rangeClosed(1, 8).forEach(i -> worker.add(i, i));
          } else {
            assertEquals(1, byIndex.incrementAndGet(worker.index()));
            together.countDown();
            Threads.await(() -> together.getCount() == 0);
          }
        };
    Threads.Running<Long> run = Threads.start(() -> loop(8).run(1, task));
    Threads.await(() -> started.size() == 7 && gate.hasQueuedThreads());
    // Starting a thread costs time too, and more on a slow machine.
    started.forEach(
        thread ->
            Threads.await(
                () -> thread.getState() == WAITING || thread.getState() == TIMED_WAITING));
    Threads.assertAsleep(started);
    gate.release();
    assertEquals(9, run.get());
  }

  @Test
  @SuppressWarnings("deprecation") // threadId() is newer than Java 17
  void aCallerSleepsWhileAHelperFinishesItsLastTask() throws Exception {
    Semaphore gate = new Semaphore(0);
    LongStealingLoop.Task task =
        (key, value, worker) -> {
          if (worker.index() == 0) {
            Threads.await(gate::hasQueuedThreads);
            worker.stop();
          } else {
            gate.acquireUninterruptibly();
          }
        };
    var run = Threads.start(() -> loop(2).run(2, task));
    Threads.await(gate::hasQueuedThreads);
    Thread.sleep(100);
    ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    long id = run.thread().getId();
    long before = threads.getThreadInfo(id).getWaitedCount();
    long start = System.nanoTime();
    Thread.sleep(400);
    long waits = threads.getThreadInfo(id).getWaitedCount() - before;
    long millis = (System.nanoTime() - start) / 1_000_000;
    gate.release();
    run.get();
    // The first pauses are short, and a slow machine may not be past them yet.
    assertTrue(waits < 30 + millis / 20, waits + " waits in " + millis + " ms");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 4})
  void discardingSparesEverySmallerKey(int workers) throws InterruptedException {
    AtomicIntegerArray runs = new AtomicIntegerArray(50_000);
    loop(workers)
        .run(
            runs.length(),
            (key, value, worker) -> {
              worker.discardFrom(Math.max(1000, 20_000 - 30 * key));
              worker.discardFrom(Long.MAX_VALUE);
              worker.add(20_000, value);
              runs.incrementAndGet((int) value);
            });
    assertTrue(IntStream.range(0, 1000).allMatch(entry -> runs.get(entry) == 1));
    assertTrue(IntStream.range(20_000, 50_000).allMatch(entry -> runs.get(entry) == 0));
  }

  @ParameterizedTest
  @ValueSource(longs = {Long.MIN_VALUE, Long.MIN_VALUE + 1, 0, Long.MAX_VALUE})
  void anyKeyCanBeTheFirstDiscarded(long first) throws InterruptedException {
    long[] keys = IntStream.range(0, 100).mapToLong(KeyShape.EXTREME::key).toArray();
    List<Long> ran = new ArrayList<>();
    loop(1)
        .run(
            1,
            (key, value, worker) -> {
              if (value == 0) {
                Arrays.stream(keys).forEach(next -> worker.add(next, 1));
                worker.discardFrom(first);
              } else {
                ran.add(key);
              }
            });
    assertArrayEquals(
        Arrays.stream(keys).filter(key -> key < first).sorted().toArray(),
        ran.stream().mapToLong(key -> key).sorted().toArray());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 4, 64})
  void stoppingLetsNoWorkerStartAnotherTask(int workers) throws InterruptedException {
    assertTrue(loop(workers).run(10_000, (key, value, worker) -> worker.stop()) <= workers);
  }

  @Test
  void anyThreadMayStopARun() throws Exception {
    AtomicReference<LongStealingLoop.Worker> seen = new AtomicReference<>();
    Threads.Running<Long> run = startEndless(4, seen);
    seen.get().stop();
    assertTrue(run.get() > 0);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 64})
  void interruptingTheCallerEndsAnEndlessRun(int workers) {
    Threads.Running<Long> run = startEndless(workers, new AtomicReference<>());
    run.thread().interrupt();
    assertInstanceOf(
        InterruptedException.class, assertThrows(ExecutionException.class, run::get).getCause());
  }

  private Threads.Running<Long> startEndless(
      int workers, AtomicReference<LongStealingLoop.Worker> seen) {
    LongStealingLoop.Task task =
        (key, value, worker) -> {
          seen.set(worker);
          worker.add(key + 1, value);
        };
    Threads.Running<Long> run = Threads.start(() -> loop(workers).run(1, task));
    Threads.await(() -> seen.get() != null);
    return run;
  }

  @Test
  void anInterruptedCallerWaitsForTheTasksThatRun() {
    Thread caller = Thread.currentThread();
    AtomicInteger unfinished = new AtomicInteger();
    LongStealingLoop.Task task =
        (key, value, worker) -> {
          if (worker.index() == 0) {
            worker.add(key, value);
          } else {
            unfinished.incrementAndGet();
            caller.interrupt();
            LockSupport.parkNanos(20_000_000);
            unfinished.decrementAndGet();
          }
        };
    assertThrows(InterruptedException.class, () -> loop(2).run(2, task));
    assertEquals(0, unfinished.get());
    assertFalse(Thread.interrupted());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 4, 64})
  void aTasksExceptionEndsAnEndlessRun(int workers) {
    Error failure = new LinkageError();
    AtomicInteger ran = new AtomicInteger();
    LongStealingLoop.Task task =
        (key, value, worker) -> {
          worker.add(key + 1, value);
          if (ran.incrementAndGet() >= 5000) {
            throw failure;
          }
        };
    assertSame(failure, assertThrows(Error.class, () -> loop(workers).run(10, task)));
  }

  @Test
  void laterExceptionsAreSuppressed() {
    CountDownLatch together = new CountDownLatch(3);
    LongStealingLoop.Task task =
        (key, value, worker) -> {
          together.countDown();
          Threads.await(() -> together.getCount() == 0);
          throw new ArithmeticException();
        };
    assertEquals(
        2,
        assertThrows(ArithmeticException.class, () -> loop(3).run(3, task)).getSuppressed().length);
  }

  @Test
  void aThreadFactoryThatFailsEndsTheThreadsItMade() {
    threads =
        task -> {
          if (started.size() == 3) {
            throw new ArithmeticException();
          }
          return new Thread(task);
        };
    assertThrows(
        ArithmeticException.class,
        () -> loop(8).run(8, (key, value, worker) -> worker.add(key, value)));
  }

  @Test
  void aHelpersInterruptDoesNotReachItsNextTask() throws InterruptedException {
    AtomicInteger ranOnHelper = new AtomicInteger();
    LongStealingLoop.Task task =
        (key, value, worker) -> {
          if (worker.index() == 0) {
            Threads.await(() -> ranOnHelper.get() > 1);
          } else {
            ranOnHelper.incrementAndGet();
            assertFalse(Thread.currentThread().isInterrupted());
            Thread.currentThread().interrupt();
          }
        };
    assertEquals(100, loop(2).run(100, task));
  }

  @Test
  void aThreadThatNeverRunsItsWorkerFailsTheRun() {
    threads = work -> new Thread(() -> {}, "shirker");
    Executable run = () -> loop(3).run(3, (key, value, worker) -> {});
    assertTrue(assertThrows(IllegalStateException.class, run).getMessage().contains("shirker"));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 3})
  void anInterruptedCallerStartsNoMoreThreads(int before) {
    threads =
        work -> {
          if (started.size() + 1 == before) {
            Thread.currentThread().interrupt();
          }
          return new Thread(work);
        };
    if (before == 0) {
      Thread.currentThread().interrupt();
    }
    assertThrows(
        InterruptedException.class,
        () -> loop(200).run(1, (key, value, worker) -> worker.add(key, value)));
    assertEquals(before, started.size());
  }

  @Test
  void aStoppedRunStartsNoMoreThreads() throws InterruptedException {
    threads =
        work -> {
          Threads.await(() -> started.isEmpty() || !started.get(0).isAlive());
          return new Thread(work);
        };
    assertEquals(1, loop(200).run(200, (key, value, worker) -> worker.stop()));
    assertTrue(started.size() <= 2, started.size() + " threads");
  }

  @Test
  void aWorkerThatOutlivesItsRunKeepsNoEntries() throws InterruptedException {
    int burst = 1_000_000;
    AtomicReference<LongStealingLoop.Worker> kept = new AtomicReference<>();
    long before = Memory.used();
    loop(1)
        .run(
            1,
            (key, value, worker) -> {
              IntStream.range(0, burst).forEach(i -> worker.add(i, i));
              kept.set(worker);
              worker.stop();
            });
    long held = Memory.used() - before;
    assertTrue(held < 2L * burst, held + " bytes");
    assertEquals(0, kept.get().index());
  }

  @Test
  @Tag("own-jvm")
  void aFullHeapLeavesNoThreadBehind() throws Exception {
    FullHeap.inSmallJvm(FullHeapProbe.class, Boolean.toString(boxed));
  }

  @Test
  void anAddThatOverflowsTheStackAddsNothing() {
    Overflow overflow = new Overflow();
    LongStealingLoop.Task task =
        (key, value, worker) -> {
          if (value == 0) {
            Runnable add = () -> worker.add(1, 1);
            // Loads the classes, which an overflow could leave unusable for other tests.
            add.run();
            IntStream.range(0, 270).forEach(i -> overflow.untilItFits(0, add));
          }
        };
    Overflow.onSmallStack(index -> assertEquals(272, loop(1).run(1, task)));
    assertTrue(overflow.failures() > 0);
  }

  @Test
  void onlyAWorkersOwnTasksMayAddToIt() throws InterruptedException {
    AtomicReference<LongStealingLoop.Worker> escaped = new AtomicReference<>();
    loop(1)
        .run(
            1,
            (key, value, worker) -> {
              escaped.set(worker);
              Threads.run(
                  Threads::impostor,
                  1,
                  index -> assertThrows(IllegalStateException.class, () -> worker.add(1, 1)));
            });
    assertThrows(IllegalStateException.class, () -> escaped.get().add(1, 1));
  }

  @Test
  void memoryFollowsTheEntriesThatWait() throws InterruptedException {
    int burst = 1_000_000;
    long before = Memory.used();
    AtomicLong atTheEnd = new AtomicLong(Long.MAX_VALUE);
    loop(1, 1 << 20)
        .run(
            1,
            (key, value, worker) -> {
              if (value == 0) {
                IntStream.range(0, burst).forEach(i -> worker.add(1, 1));
                worker.add(2, 2);
              } else if (value == 2) {
                atTheEnd.set(Memory.used());
              }
            });
    assertTrue(atTheEnd.get() - before < 2L * burst, atTheEnd.get() - before + " bytes");
  }

  @Test
  void badOptionsAreNamed() {
    assertRefused("workers", () -> loop(0).run(1, (key, value, worker) -> {}));
    assertRefused("batchSize", () -> loop(1, -1).run(1, (key, value, worker) -> {}));
    assertRefused(
        "2 keys but 1 values",
        () -> loop(1).run(new long[2], new long[1], (key, value, worker) -> {}));
  }

  private static void assertRefused(String naming, Executable call) {
    String message = assertThrows(IllegalArgumentException.class, call).getMessage();
    assertTrue(message.contains(naming), message);
  }
}
