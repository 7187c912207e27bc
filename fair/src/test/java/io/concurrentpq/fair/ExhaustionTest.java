package io.concurrentpq.fair;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.blocking.PriorityScheduler;
import io.concurrentpq.contract.FullHeap;
import io.concurrentpq.contract.Overflow;
import io.concurrentpq.contract.Threads;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Makes calls as the stack or the heap runs out, and then accounts for every task. */
@Tag("own-jvm")
class ExhaustionTest {

  @ParameterizedTest
  @ValueSource(strings = {"direct", "own"})
  void theStackRunsOut(String threads) {
    Overflow.inBothModes(Probe.class, threads);
  }

  @ParameterizedTest
  @ValueSource(strings = {"direct", "own"})
  void theHeapRunsOut(String threads) throws Exception {
    FullHeap.inSmallJvm(Probe.class, threads);
  }

  @Test
  void theStackRunsOutWhileTheAlarmRings() {
    Overflow.inBothModes(RingingProbe.class, "submit");
  }

  @ParameterizedTest
  @ValueSource(strings = {"hold", "expiry"})
  void aTaskThatIsAcceptedOnAFullStackGetsItsAlarm(String due) {
    Overflow.inBothModes(AlarmProbe.class, due);
  }

  /** Each submit brings the alarm forward, and is the last call that its executor gets. */
  @SuppressWarnings("FutureReturnValueIgnored")
  static final class AlarmProbe {
    private static CompletableFuture<String> accepted;

    public static void main(String[] args) throws Exception {
      ScheduledExecutorService timers = new PriorityScheduler(1, ExhaustionTest::daemon);
      Overflow overflow = new Overflow();
      Callable<String> task = () -> "done";
      List<CompletableFuture<String>> futures = new ArrayList<>();
      Overflow.onSmallStack(
          index -> {
            for (int round = 0; round < 60; round++) {
              FairExecutor<String> executor = held(args[0].equals("expiry"), timers);
              overflow.untilItFits(round % 30, () -> accepted = executor.submit("key", task));
              futures.add(accepted);
            }
          });
      for (CompletableFuture<String> future : futures) {
        future.handle((result, failure) -> true).get(30, SECONDS);
      }
      assertTrue(overflow.failures() > 0);
      System.out.print("intact");
    }

    private static FairExecutor<String> held(boolean expiring, ScheduledExecutorService timers) {
      Duration soon = Duration.ofMillis(50);
      FairExecutor.Builder<String> builder =
          FairExecutor.<String>builder()
              .concurrency(2)
              .runOn(Runnable::run)
              .time(timers, System::nanoTime);
      FairExecutor<String> executor = (expiring ? builder.maximumWait(soon) : builder).build();
      if (!expiring) {
        // While its task runs, a key's hold needs no alarm.
        executor.submitAsync("key", CompletableFuture<String>::new);
      }
      executor.hold("key", expiring ? Duration.ofHours(1) : soon);
      return executor;
    }
  }

  /** So that a failure ends the JVM. */
  private static Thread daemon(Runnable worker) {
    Thread thread = new Thread(worker);
    thread.setDaemon(true);
    return thread;
  }

  /** Stalls the timers' thread in the clock, so that a caller finds the alarm to be unset. */
  @SuppressWarnings("FutureReturnValueIgnored")
  static final class RingingProbe {
    private final Thread caller = Thread.currentThread();
    private final Semaphore stall = new Semaphore(0);

    public static void main(String[] args) {
      Overflow overflow = new Overflow();
      Overflow.onSmallStack(
          index -> {
            for (int round = 0; round < 150; round++) {
              new RingingProbe().submitWithLittleStack(overflow, round % 30);
            }
          });
      assertTrue(overflow.failures() > 0);
      System.out.print("intact");
    }

    private long readClock() {
      if (Thread.currentThread() != caller) {
        stall.acquireUninterruptibly();
        stall.release();
      }
      return System.nanoTime();
    }

    private void submitWithLittleStack(Overflow overflow, int frames) {
      PriorityScheduler timers = new PriorityScheduler(1, ExhaustionTest::daemon);
      FairExecutor<String> executor =
          FairExecutor.<String>builder().runOn(Runnable::run).time(timers, this::readClock).build();
      Callable<String> task = () -> "done";
      executor.hold("held", Duration.ofHours(1));
      CompletableFuture<String> bystander = executor.submit("held", task);
      // A hold can end before the alarm is set for it.
      while (!stall.hasQueuedThreads()) {
        executor.hold("brief", Duration.ofNanos(200_000));
        LockSupport.parkNanos(1_000_000);
      }
      overflow.untilItFits(frames, () -> executor.submit("held", task));
      stall.release();
      Threads.run(1, index -> assertEquals(2, executor.queued()));
      assertFalse(bystander.isDone());
      timers.shutdownNow();
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored")
  static final class Probe {
    private static final int TASKS = 200;

    private final FairExecutor<Integer> executor;
    private final AtomicIntegerArray runs = new AtomicIntegerArray(TASKS);
    private final CompletableFuture<?>[] futures = new CompletableFuture<?>[TASKS];
    private final Stage[] stages = new Stage[TASKS];
    private final Runnable[] calls = new Runnable[TASKS];

    /** Calls back directly: the JDK's future can lose a callback when it has no stack itself. */
    private static final class Stage extends CompletableFuture<Object> {
      volatile BiConsumer<Object, ? super Throwable> action;

      @Override
      public CompletableFuture<Object> whenComplete(BiConsumer<Object, ? super Throwable> action) {
        this.action = action;
        return this;
      }
    }

    private Probe(boolean direct) {
      FairExecutor.Builder<Integer> builder =
          FairExecutor.<Integer>builder()
              .concurrency(3)
              .concurrencyPerKey(1)
              .queueCapacity(30)
              .maximumWait(Duration.ofHours(1));
      executor = (direct ? builder.runOn(Runnable::run) : builder).build();
      Random random = new Random(1);
      for (int i = 0; i < TASKS; i++) {
        calls[i] = call(i, random);
      }
    }

    public static void main(String[] args) throws Exception {
      Thread.setDefaultUncaughtExceptionHandler(
          (thread, e) -> {
            e.printStackTrace();
            Runtime.getRuntime().halt(1);
          });
      Probe probe = new Probe(args[0].equals("direct"));
      if (args.length == 1) {
        probe.onFullHeap();
      } else {
        Overflow.onSmallStack(index -> probe.onFullStack());
      }
      probe.account();
      System.out.print("intact");
    }

    private void onFullHeap() {
      for (int i = 0; i < TASKS / 2; i++) {
        calls[i].run();
      }
      assertTrue(FullHeap.during(TASKS / 2, i -> calls[TASKS / 2 + i].run()) > 0);
    }

    private void onFullStack() {
      Overflow overflow = new Overflow();
      for (int i = 0; i < TASKS; i++) {
        overflow.untilItFits(i % 7 * 9, calls[i]);
      }
      assertTrue(overflow.failures() > 0);
    }

    private Runnable call(int id, Random random) {
      Integer key = random.nextInt(3) * random.nextInt(4);
      int priority = random.nextInt(9);
      int earlier = Math.max(0, id - random.nextInt(40));
      RuntimeException fault = new IllegalStateException();
      Stage stage = new Stage();
      stages[id] = stage;
      Callable<Stage> task =
          () -> {
            runs.incrementAndGet(id);
            if (priority == 0) {
              throw fault;
            }
            return stage;
          };
      Duration moment = Duration.ofMillis(1);
      return switch (random.nextInt(10)) {
        case 0 -> () -> executor.hold(key, moment);
        case 1 -> () -> cancel(futures[earlier]);
        case 2, 3 -> () -> endAStage(priority < 5 ? fault : null);
        case 4, 5, 6 -> () -> futures[id] = executor.submitAsync(key, priority, task);
        default -> () -> futures[id] = executor.submit(key, priority, task);
      };
    }

    private static void cancel(CompletableFuture<?> future) {
      if (future != null) {
        future.cancel(false);
      }
    }

    private void endAStage(Throwable failure) {
      for (Stage stage : stages) {
        if (stage.action != null) {
          stage.action.accept(stage, failure);
          stage.action = null;
          return;
        }
      }
    }

    private void account() {
      executor.shutdown();
      long start = System.nanoTime();
      Threads.await(
          () -> {
            endAStage(null);
            if (System.nanoTime() - start > 60e9) {
              System.out.println("stuck: " + executor);
              System.exit(1);
            }
            return executor.isTerminated();
          });
      for (int id = 0; id < TASKS; id++) {
        CompletableFuture<?> future = futures[id];
        assertTrue(future == null || future.isDone(), "task " + id + " was lost");
        if (future == null || !future.isCompletedExceptionally()) {
          assertEquals(future == null ? 0 : 1, runs.get(id), "runs of task " + id);
        }
        assertTrue(runs.get(id) <= 1);
      }
      assertEquals(0, executor.running());
    }
  }
}
