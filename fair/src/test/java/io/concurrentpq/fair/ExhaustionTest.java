package io.concurrentpq.fair;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.contract.FullHeap;
import io.concurrentpq.contract.Overflow;
import io.concurrentpq.contract.Threads;
import java.time.Duration;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Tag;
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
