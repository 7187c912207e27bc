package io.concurrentpq.fair;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.contract.Jvm;
import io.concurrentpq.contract.Memory;
import io.concurrentpq.contract.Threads;
import io.concurrentpq.testing.ManualScheduler;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@SuppressWarnings("FutureReturnValueIgnored")
class MemoryTest {
  private static final Callable<String> TASK = () -> "done";
  private static final List<String> FLAGS =
      List.of("-Xmx128m", "-XX:+UseSerialGC", "-XX:MarkSweepDeadRatio=0");

  @Test
  void neitherAnIdleKeyNorAnEndedTaskIsKept() {
    ManualScheduler time = new ManualScheduler();
    FairExecutor<Object> executor =
        FairExecutor.builder()
            .spacing(Duration.ofSeconds(1))
            .maximumWait(Duration.ofMillis(1_500))
            .queueCapacity(200)
            .runOn(Runnable::run)
            .time(time, time::nanoTime)
            .build();
    List<Reference<?>> references = new ArrayList<>();
    List<CompletableFuture<?>> futures = new ArrayList<>();
    for (int i = 0; i < 100; i++) {
      submitFour(executor, references, futures);
    }
    time.advance(Duration.ofSeconds(2));
    Memory.assertCollected(references);
    assertTrue(futures.stream().allMatch(CompletableFuture::isDone));
    assertEquals(0, executor.queued());
  }

  private static void submitFour(
      FairExecutor<Object> executor,
      List<Reference<?>> references,
      List<CompletableFuture<?>> futures) {
    Object key = new Object();
    references.add(new WeakReference<>(key));
    for (int i = 0; i < 4; i++) {
      futures.add(executor.submit(key, key::hashCode));
    }
    futures.get(futures.size() - 1).cancel(false);
  }

  @Test
  void aClosedExecutorKeepsNoKey() {
    FairExecutor<Object> executor = FairExecutor.builder().build();
    List<Reference<?>> references = new ArrayList<>();
    restrictNewKeys(executor, references);
    executor.close();
    restrictNewKeys(executor, references);
    Memory.assertCollected(references);
    assertTrue(executor.isTerminated());
  }

  private static void restrictNewKeys(
      FairExecutor<Object> executor, List<Reference<?>> references) {
    for (int i = 0; i < 300; i++) {
      Object key = new Object();
      references.add(new WeakReference<>(key));
      switch (i % 3) {
        case 0 -> executor.hold(key, Duration.ofMillis(500L * i));
        case 1 -> executor.pause(key);
        default -> executor.setConcurrency(key, 1);
      }
    }
  }

  @Test
  @Tag("own-jvm")
  void memoryComesBackWhenAllKeysButOneHaveGone() throws Exception {
    Jvm.run(FLAGS, AllButOne.class);
  }

  static final class AllButOne {
    private AllButOne() {}

    public static void main(String[] args) {
      FairExecutor<Long> executor =
          FairExecutor.<Long>builder()
              .concurrency(1)
              .priorityAcrossKeys()
              .queueCapacity(1 << 20)
              .build();
      executor.request(-1L).acquireAsync();
      long before = Memory.used();
      // These keys all have the hash code 0, and each has a priority of its own.
      var futures =
          new ArrayList<>(
              LongStream.range(0, 80_000)
                  .mapToObj(i -> executor.submit(i << 32 | i, i, TASK))
                  .toList());
      while (futures.size() > 1) {
        futures.remove(futures.size() - 2).cancel(false);
      }
      futures.trimToSize();
      long left = Memory.used() - before;
      assertEquals(1, executor.queued());
      assertTrue(left < 200_000, left + " bytes");
    }
  }

  @Test
  @Tag("own-jvm")
  void keysAreSmallAndLeaveNothingBehind() throws Exception {
    Jvm.run(FLAGS, MemoryTest.class, "1000000");
  }

  @Test
  @Tag("soak")
  void aHundredMillionKeysLeaveNothingBehind() throws Exception {
    System.out.print(Jvm.run(FLAGS, MemoryTest.class, "100000000"));
  }

  /** Queues a key for each task that ends, so that the executor is never idle. */
  public static void main(String[] args) throws InterruptedException {
    int backlog = 100_000;
    // The timer thread can hand over a task too.
    BlockingQueue<Runnable> handedOver = new LinkedBlockingQueue<>();
    // A scheduler is known never to be full. Any other executor might get its tasks from the relay
    // thread, and waking that for each task makes this program eight times slower.
    Executor collector =
        new ScheduledThreadPoolExecutor(0) {
          @Override
          public void execute(Runnable job) {
            handedOver.add(job);
          }
        };
    FairExecutor<Long> executor =
        FairExecutor.<Long>builder()
            .concurrency(1)
            .queueCapacity(2 * backlog)
            .maximumWait(Duration.ofHours(1))
            .threadFactory(Threads::daemon)
            .runOn(collector)
            .build();
    long empty = Memory.used();
    long key = 0;
    while (key < backlog) {
      executor.submit(key++, TASK);
    }
    long full = Memory.used() - empty;
    while (key < Long.parseLong(args[0])) {
      executor.submit(key++, TASK);
      handedOver.take().run();
    }
    long later = Memory.used() - empty;
    while (executor.queued() > 0 || executor.running() > 0) {
      handedOver.take().run();
    }
    long left = Memory.used() - empty;
    executor.close();
    System.out.printf("%d bytes a key, %d later, %d left%n", full / backlog, later / backlog, left);
    assertTrue(later < 1.1 * full && left < 200_000);
    // With the options that cost the most, and the boxed key's own 24 bytes aside.
    assertTrue(later / backlog - 24 < 300);
  }
}
