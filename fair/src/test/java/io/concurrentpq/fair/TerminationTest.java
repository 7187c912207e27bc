package io.concurrentpq.fair;

import static java.time.Duration.ofDays;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.contract.Rounds;
import io.concurrentpq.contract.Threads;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.junit.jupiter.api.Test;

/** Shutting down, and waiting for the end. */
@SuppressWarnings("FutureReturnValueIgnored")
class TerminationTest {
  private final FairExecutor<Integer> executor = FairExecutor.<Integer>builder().build();
  private final CompletableFuture<Void> resume = new CompletableFuture<>();

  @Test
  void itHasNotTerminatedUntilEveryFutureIsDone() throws Exception {
    List<CompletableFuture<String>> futures = stopInTheFirstCallback();
    assertEquals(0, executor.queued());
    assertFalse(futures.get(1).isDone());
    assertFalse(executor.awaitTermination(ofMillis(1)));
    assertFalse(executor.isTerminated());
    resume.complete(null);
    assertTrue(executor.awaitTermination(ofDays(1)));
    assertTrue(futures.get(1).isCancelled());
    assertTrue(executor.isTerminated());
  }

  @Test
  void aCancellationThatRacesTheEndIsDoneBeforeIt() throws Exception {
    for (int round = 0; round < Rounds.of(200); round++) {
      FairExecutor<Integer> racing = FairExecutor.<Integer>builder().build();
      racing.hold(1, Duration.ofSeconds(Long.MAX_VALUE));
      CompletableFuture<String> future = racing.submit(1, () -> "never");
      racing.shutdown();
      Threads.start(() -> future.cancel(false));
      while (!racing.isTerminated()) {
        Thread.onSpinWait();
      }
      assertTrue(future.isCancelled());
    }
  }

  @Test
  void closeWaitsForTheLastTask() throws Exception {
    CompletableFuture<Void> future = executor.submitAsync(1, () -> resume);
    var doneAfterClose = Threads.start(() -> closeAndLookAt(future)).parked();
    resume.complete(null);
    assertTrue(doneAfterClose.get());
  }

  @Test
  void anInterruptEndsTheWait() {
    executor.submitAsync(1, () -> resume);
    executor.shutdown();
    var wait = Threads.start(() -> executor.awaitTermination(ofDays(1))).parked();
    wait.thread().interrupt();
    assertInstanceOf(
        InterruptedException.class, assertThrows(ExecutionException.class, wait::get).getCause());
    resume.complete(null);
  }

  @Test
  void anInterruptedThreadLearnsOfTerminationAsFromTheJdksPool() throws Exception {
    ExecutorService jdk = Executors.newFixedThreadPool(1);
    jdk.shutdown();
    executor.shutdown();
    Thread.currentThread().interrupt();
    assertTrue(jdk.awaitTermination(1, SECONDS));
    assertTrue(executor.awaitTermination(ofSeconds(1)));
    assertTrue(Thread.interrupted());
  }

  @Test
  void theCallbackOfACancelledFutureMayClose() {
    executor.hold(1, ofDays(1));
    CompletableFuture<String> future = executor.submit(1, () -> "never");
    CompletableFuture<Boolean> doneAfterClose = future.handle((value, e) -> closeAndLookAt(future));
    future.cancel(false);
    assertTrue(doneAfterClose.join());
    assertTrue(executor.isTerminated());
  }

  /** Lets another thread call shutdownNow, and stops it in the first of two tasks' callbacks. */
  private List<CompletableFuture<String>> stopInTheFirstCallback() {
    executor.pause(1);
    var futures = List.of(executor.submit(1, () -> "never"), executor.submit(1, () -> "never"));
    futures.get(0).whenComplete((value, e) -> resume.join());
    Threads.start(Executors.callable(executor::shutdownNow));
    Threads.await(futures.get(0)::isDone);
    return futures;
  }

  private boolean closeAndLookAt(CompletableFuture<?> future) {
    executor.close();
    return future.isDone();
  }
}
