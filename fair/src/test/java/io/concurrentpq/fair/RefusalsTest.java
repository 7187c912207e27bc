package io.concurrentpq.fair;

import static io.concurrentpq.fair.Outcome.failureOf;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.testing.ManualScheduler;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** An executor that refuses, in manual time. */
@SuppressWarnings("FutureReturnValueIgnored")
class RefusalsTest {
  private final RuntimeException refusal = new RejectedExecutionException("busy");
  private final ManualScheduler time = new ManualScheduler();
  private final Queue<Runnable> accepted = new ArrayDeque<>();
  private final List<Integer> order = new ArrayList<>();
  private boolean refusing = true;
  private int offers;

  private final FairExecutor<Integer> executor =
      FairExecutor.<Integer>builder()
          .concurrency(4)
          .runOn(this::offer)
          .time(time, time::nanoTime)
          .build();

  @ParameterizedTest
  @ValueSource(ints = {20, 1_900})
  void aBacklogSurvivesAShortRefusalInOrder(int millis) {
    for (int round = 0; round < 3; round++) {
      order.clear();
      refusing = true;
      submit(1_000);
      time.advance(ofMillis(millis));
      refusing = false;
      time.advance(ofMillis(Math.min(50, millis / 4)));
      runAccepted();
      assertEquals(IntStream.range(0, 1_000).boxed().toList(), order);
    }
  }

  @Test
  void aRefusalThatLastsFailsEveryTask() {
    List<CompletableFuture<Boolean>> futures = submit(1_000);
    time.advance(ofMillis(2_050));
    futures.forEach(future -> assertSame(refusal, failureOf(future)));
    assertSame(refusal, assertThrows(Throwable.class, () -> executor.forKey(1).execute(() -> {})));
    assertTrue(offers < 1_200, offers + " offers");
    assertEquals(1_001, executor.stats().rejected());

    time.advance(ofSeconds(3));
    CompletableFuture<Boolean> later = submit(1).get(0);
    refusing = false;
    time.advance(ofMillis(1));
    runAccepted();
    assertTrue(later.getNow(false));
  }

  @Test
  void anExecutorThatIsFullOfOurOwnTasksMayRefuseForHours() {
    refusing = false;
    submit(1);
    refusing = true;
    List<CompletableFuture<Boolean>> futures = submit(10);
    time.advance(ofMinutes(10));
    assertTrue(offers < 13_000, offers + " offers");
    refusing = false;
    runAccepted();
    futures.forEach(future -> assertTrue(future.getNow(false)));
  }

  @Test
  void anExecutorThatIsShutDownFailsEachTaskAtOnce() {
    ExecutorService pool = Executors.newSingleThreadExecutor();
    pool.shutdown();
    FairExecutor<Integer> other = FairExecutor.<Integer>builder().runOn(pool).build();
    assertInstanceOf(RejectedExecutionException.class, failureOf(other.submit(1, () -> 1)));
    assertThrows(RejectedExecutionException.class, () -> other.forKey(1).execute(() -> {}));
  }

  @Test
  void aRefusedTaskCanStillExpireBeCancelledOrBeStopped() {
    var expiring = executor.request(1).maximumWait(ofMillis(5)).submit(() -> 1);
    List<CompletableFuture<Boolean>> futures = submit(2);
    time.advance(ofMillis(5));
    assertInstanceOf(TimeoutException.class, failureOf(expiring));
    futures.get(0).cancel(false);
    assertEquals(1, executor.running());
    executor.shutdownNow();
    assertTrue(futures.get(1).isCancelled() && executor.isTerminated());
  }

  @Test
  void withoutTimersARefusedTaskFails() {
    time.shutdown();
    assertInstanceOf(RejectedExecutionException.class, failureOf(submit(1).get(0)));
    assertEquals(0, executor.running());
  }

  private void offer(Runnable job) {
    offers++;
    if (refusing) {
      throw refusal;
    }
    accepted.add(job);
  }

  private List<CompletableFuture<Boolean>> submit(int count) {
    return IntStream.range(0, count).mapToObj(i -> executor.submit(1, () -> order.add(i))).toList();
  }

  private void runAccepted() {
    while (!accepted.isEmpty()) {
      accepted.remove().run();
    }
  }
}
