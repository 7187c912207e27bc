package io.concurrentpq.fair;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.blocking.Permit;
import io.concurrentpq.contract.FullHeap;
import io.concurrentpq.contract.Overflow;
import io.concurrentpq.contract.Threads;
import io.concurrentpq.testing.ManualScheduler;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicIntegerArray;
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
    Overflow.inEveryMode(Probe.class, threads);
  }

  @ParameterizedTest
  @ValueSource(strings = {"direct", "own"})
  void theHeapRunsOut(String threads) throws Exception {
    FullHeap.inSmallJvm(Probe.class, threads);
  }

  @Test
  void holdsThatAreSetOnAFullHeapEndOnTime() throws Exception {
    FullHeap.inSmallJvm(Holds.class, "holds");
  }

  @ParameterizedTest
  @ValueSource(strings = {"direct", "own"})
  void theFirstTasksOfAJvmEndOnAFullHeap(String threads) throws Exception {
    FullHeap.inSmallJvm(FirstEndings.class, threads);
  }

  @Test
  void theFirstPermitOfAJvmIsClosedOnAFullHeap() throws Exception {
    FullHeap.inSmallJvm(FirstPermit.class, "permit");
  }

  static final class FirstPermit {
    private FirstPermit() {}

    public static void main(String[] args) throws Exception {
      var executor = FairExecutor.<Integer>builder().build();
      Permit permit = executor.request(0).acquire();
      assertEquals(0, FullHeap.during(1, call -> permit.close()));
      assertEquals(0, executor.running());
      System.out.print("intact");
    }
  }

  /** The first use of a class allocates, which must not happen halfway through a step. */
  @SuppressWarnings("FutureReturnValueIgnored")
  static final class FirstEndings {
    private FirstEndings() {}

    public static void main(String[] args) throws Exception {
      // The JDK's future loses a callback if it runs its very first one on a full heap.
      CompletableFuture<Boolean> first = new CompletableFuture<>();
      first.thenAccept(value -> {});
      first.thenAccept(value -> {});
      first.complete(true);
      var builder = FairExecutor.<Integer>builder().concurrency(1).rate(99, Duration.ofNanos(1));
      var executor = (args[0].equals("direct") ? builder.runOn(Runnable::run) : builder).build();
      RuntimeException fault = new IllegalStateException();
      Probe.Stage stage = new Probe.Stage();
      Callable<Probe.Stage> failing =
          () -> {
            throw fault;
          };
      List<CompletableFuture<?>> futures = new ArrayList<>();
      futures.add(executor.submitAsync(0, () -> stage));
      for (int key = 0; key < 3; key++) {
        futures.add(executor.submit(key, () -> "done"));
        futures.add(executor.submit(key, failing));
        futures.add(executor.submitAsync(key, failing));
        // Not the dependent future, which completes after the close that ends the executor.
        CompletableFuture<Permit> permit = executor.request(key).acquireAsync();
        permit.thenAccept(Permit::close);
        futures.add(permit);
      }
      Threads.await(() -> stage.action != null);
      BiConsumer<Object, ? super Throwable> callback = stage.action;
      // A stage calls back only once, even if that throws.
      Runnable end = () -> callback.accept(fault, null);
      Runnable look = executor::queued;
      FullHeap.during(8, call -> (call == 0 ? end : look).run());
      executor.shutdown();
      assertTrue(executor.awaitTermination(Duration.ofSeconds(5)), executor::toString);
      assertTrue(futures.stream().allMatch(CompletableFuture::isDone));
      assertEquals(7, executor.stats().completed());
      assertEquals(6, executor.stats().failed());
      System.out.print("intact");
    }
  }

  /** Keys are ranked as their tasks end, when there is no caller to throw an error to. */
  static final class Holds {
    private static final int KEYS = 60;

    private Holds() {}

    @SuppressWarnings("FutureReturnValueIgnored")
    public static void main(String[] args) {
      ManualScheduler time = new ManualScheduler();
      FairExecutor<Integer> executor =
          FairExecutor.<Integer>builder()
              .concurrency(KEYS)
              .concurrencyPerKey(1)
              .runOn(Runnable::run)
              .time(time, time::nanoTime)
              .build();
      long[] starts = new long[KEYS];
      Probe.Stage[] stages = new Probe.Stage[KEYS];
      for (int i = 0; i < KEYS; i++) {
        int key = i;
        stages[key] = new Probe.Stage();
        executor.submitAsync(key, () -> stages[key]);
        executor.submit(key, () -> starts[key] = time.nanoTime());
        executor.hold(key, Duration.ofNanos(endOfHold(key)));
      }
      for (int key = 0; key < KEYS / 2; key++) {
        stages[key].action.accept("done", null);
      }
      FullHeap.during(KEYS / 2, i -> stages[KEYS / 2 + i].action.accept("done", null));
      assertEquals(KEYS, executor.queued());
      time.advance(Duration.ofSeconds(1));
      for (int key = 0; key < KEYS; key++) {
        assertEquals(endOfHold(key), starts[key], "key " + key);
      }
      System.out.print("intact");
    }

    /** The later keys' holds end between those of the earlier ones. */
    private static long endOfHold(int key) {
      return key < KEYS / 2 ? 10 + 10L * key : 15 + 10L * (key - KEYS / 2);
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored")
  static final class Probe {
    private static final int TASKS = 200;

    private final FairExecutor<Integer> executor;
    private final AtomicIntegerArray runs = new AtomicIntegerArray(TASKS);
    private final CompletableFuture<?>[] futures = new CompletableFuture<?>[TASKS];
    private final CompletableFuture<?>[] permits = new CompletableFuture<?>[TASKS];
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
              .rate(100, Duration.ofMillis(1))
              .maximumWait(Duration.ofHours(1));
      executor = (direct ? builder.runOn(Runnable::run).priorityAcrossKeys() : builder).build();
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
      return switch (random.nextInt(13)) {
        case 0 -> () -> executor.hold(key, moment);
        case 1 -> () -> cancel(futures[earlier]);
        case 2, 3 -> () -> endAStage(priority < 5 ? fault : null);
        case 4, 5, 6 -> () -> futures[id] = executor.submitAsync(key, priority, task);
        case 7 -> () -> permits[id] = executor.request(key).priority(priority).acquireAsync();
        case 8 -> this::closeAPermit;
        case 9 -> priority < 3 ? () -> executor.pause(key) : () -> executor.resume(key);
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

    private void closeAPermit() {
      for (int id = 0; id < TASKS; id++) {
        if (permits[id] != null && permits[id].isDone()) {
          if (!permits[id].isCompletedExceptionally()) {
            ((Permit) permits[id].join()).close();
          }
          permits[id] = null;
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
            closeAPermit();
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
