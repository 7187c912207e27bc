package io.concurrentpq.worklist;

import static java.lang.Thread.State.TIMED_WAITING;
import static java.lang.Thread.State.WAITING;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.ConcurrentPQ;
import io.concurrentpq.contract.Threads;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ParallelLoopTest {
  private final ConcurrentPQ<Integer> queue = MultiQueue.create();

  private ParallelLoop<Integer> loop(int entries, int workers) {
    IntStream.range(0, entries).forEach(i -> queue.insert(i, i));
    return ParallelLoop.over(queue).workers(workers);
  }

  @ParameterizedTest
  @CsvSource({"1,1", "2,1", "2,7", "64,1", "64,7"})
  void endsExactlyWhenTheWorkDoes(int workers, int batchSize) throws InterruptedException {
    for (int round = 0; round < 20; round++) {
      // A chain, during which the queue is empty while one task runs, and then a tree.
      long received =
          loop(1, workers)
              .batchSize(batchSize)
              .run(
                  (key, depth, worker) -> {
                    assertTrue(worker.index() < workers);
                    for (int child = 0; child < (depth < 100 ? 1 : depth < 110 ? 2 : 0); child++) {
                      queue.insert(key + 1, depth + 1);
                    }
                  });
      assertEquals(100 + 2047, received);
      assertTrue(queue.isEmpty());
    }
  }

  @Test
  void idleWorkersSleepAndThenAllJoinIn() throws Exception {
    List<Thread> threads = new CopyOnWriteArrayList<>();
    Semaphore gate = new Semaphore(0);
    CountDownLatch together = new CountDownLatch(8);
    ThreadFactory factory =
        task -> {
          threads.add(new Thread(task));
          return threads.get(threads.size() - 1);
        };
    ParallelLoop.Task<Integer> task =
        (key, value, worker) -> {
          if (value == 0) {
            gate.acquireUninterruptibly();
            IntStream.rangeClosed(1, 8).forEach(i -> queue.insert(i, i));
          } else {
            together.countDown();
            Threads.await(() -> together.getCount() == 0);
          }
        };
    Threads.Running<Long> run = Threads.start(() -> loop(1, 8).threadFactory(factory).run(task));
    Threads.await(() -> threads.size() == 7 && gate.hasQueuedThreads());
    // Starting a thread costs time too, and more on a slow machine.
    threads.forEach(
        thread ->
            Threads.await(
                () -> thread.getState() == WAITING || thread.getState() == TIMED_WAITING));
    Threads.assertAsleep(threads);
    gate.release();
    assertEquals(9, run.get());
  }

  @Test
  void batchesArriveWhole() throws InterruptedException {
    List<Integer> sizes = new ArrayList<>();
    AtomicLong sum = new AtomicLong();
    loop(25, 1)
        .batchSize(10)
        .runBatches(
            (batch, worker) -> {
              sizes.add(batch.size());
              IntStream.range(0, batch.size())
                  .forEach(i -> sum.addAndGet(batch.key(i) + batch.value(i)));
            });
    assertEquals(List.of(10, 10, 5), sizes);
    assertEquals(600, sum.get());
  }

  @Test
  void stoppingLeavesTheRestQueued() throws InterruptedException {
    long received = loop(1000, 4).batchSize(10).run((key, value, worker) -> worker.stop());
    assertTrue(received <= 4);
    assertEquals(1000, received + queue.size());
  }

  @Test
  void aTasksExceptionReachesTheCallerAndLosesNoOtherEntry() {
    RuntimeException failure = new IllegalStateException();
    AtomicInteger ran = new AtomicInteger();
    ParallelLoop.Task<Integer> task =
        (key, value, worker) -> {
          if (ran.incrementAndGet() >= 15) {
            throw failure;
          }
        };
    assertSame(
        failure, assertThrows(RuntimeException.class, () -> loop(1000, 4).batchSize(10).run(task)));
    assertEquals(1000, ran.get() + queue.size());
  }

  @Test
  @SuppressWarnings("unchecked")
  void aTasksExceptionComesFirstIfTheQueueRefusesTheRestOfItsBatch() {
    RuntimeException failure = new ArithmeticException();
    RuntimeException refusal = new IllegalStateException();
    InvocationHandler refusing =
        (proxy, method, arguments) -> {
          if (method.getName().startsWith("insert")) {
            throw refusal;
          }
          return method.invoke(queue, arguments);
        };
    Object full =
        Proxy.newProxyInstance(
            getClass().getClassLoader(), new Class<?>[] {ConcurrentPQ.class}, refusing);
    IntStream.range(0, 100).forEach(i -> queue.insert(i, i));
    ParallelLoop<Integer> loop =
        ParallelLoop.over((ConcurrentPQ<Integer>) full).workers(1).batchSize(10);
    ParallelLoop.Task<Integer> task =
        (key, value, worker) -> {
          throw failure;
        };
    assertSame(failure, assertThrows(RuntimeException.class, () -> loop.run(task)));
    assertEquals(List.of(refusal), List.of(failure.getSuppressed()));
  }

  @Test
  void interruptingTheCallerEndsAnEndlessRun() throws Exception {
    AtomicBoolean started = new AtomicBoolean();
    Threads.Running<Long> run =
        Threads.start(
            () ->
                loop(1, 4)
                    .run(
                        (key, value, worker) -> {
                          started.set(true);
                          queue.insert(key, value);
                        }));
    Threads.await(started::get);
    run.thread().interrupt();
    assertInstanceOf(
        InterruptedException.class, assertThrows(ExecutionException.class, run::get).getCause());
    assertEquals(1, queue.size());
  }

  @Test
  void aThreadFactoryThatFailsEndsTheRun() {
    assertThrows(
        NullPointerException.class,
        () -> loop(5, 3).threadFactory(task -> null).run((key, value, worker) -> {}));
    assertEquals(5, queue.size());
  }
}
