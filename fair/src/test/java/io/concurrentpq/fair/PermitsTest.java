package io.concurrentpq.fair;

import static java.time.Duration.ofDays;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofNanos;
import static java.time.Duration.ofSeconds;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.blocking.Permit;
import io.concurrentpq.blocking.RejectedException;
import io.concurrentpq.contract.Rounds;
import io.concurrentpq.contract.Threads;
import io.concurrentpq.testing.ManualScheduler;
import java.time.Duration;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;

/** Permits on real threads. {@link ModelTest} checks their order and their statistics. */
@SuppressWarnings("FutureReturnValueIgnored")
class PermitsTest {
  private final FairExecutor.Builder<Integer> builder =
      FairExecutor.<Integer>builder()
          .concurrency(1)
          .threadFactory(
              job -> {
                throw new AssertionError("a permit needs no thread");
              });

  @Test
  void aWaitingThreadGetsTheSlotWhenThePermitIsClosed() throws Exception {
    FairExecutor<Integer> executor = builder.build();
    Permit first = executor.request(1).acquire();
    var second = Threads.start(executor.request(2)::acquire).parked();
    executor.shutdown();
    first.close();
    Permit permit = second.get();
    assertEquals(1, executor.running());
    assertFalse(executor.isTerminated());
    permit.close();
    assertTrue(executor.isTerminated());
  }

  @Test
  void acquireThrowsWhyItGotNoPermit() throws Exception {
    ManualScheduler time = new ManualScheduler();
    FairExecutor<Integer> executor =
        builder.queueCapacity(1).priorityAcrossKeys().time(time, time::nanoTime).build();
    FairExecutor.Request request = executor.request(1);
    Permit held = request.acquire();

    var expired = Threads.start(request.maximumWait(ofSeconds(1))::acquire).parked();
    Threads.await(() -> !time.pending().isEmpty());
    time.advance(ofSeconds(1));
    assertInstanceOf(TimeoutException.class, thrownBy(expired));

    var interrupted = Threads.start(request::acquire).parked();
    interrupted.thread().interrupt();
    assertInstanceOf(InterruptedException.class, thrownBy(interrupted));

    var evicted = Threads.start(request::acquire).parked();
    Threads.await(() -> executor.queued() == 1);
    assertEquals(
        RejectedException.Reason.QUEUE_FULL,
        assertThrows(RejectedException.class, request::acquire).reason());
    var stopped = Threads.start(request.priority(-1)::acquire);
    assertEquals(RejectedException.Reason.EVICTED, reasonOf(evicted));
    executor.shutdownNow();
    assertEquals(RejectedException.Reason.SHUT_DOWN, reasonOf(stopped));
    held.close();
    assertTrue(executor.isTerminated());
  }

  @Test
  void anInterruptedThreadGetsNoPermit() {
    FairExecutor<Integer> executor = builder.build();
    Thread.currentThread().interrupt();
    assertThrows(InterruptedException.class, executor.request(1)::acquire);
    assertEquals(0, executor.running());
  }

  @Test
  void aPermitThatIsCancelledBetweenItsGrantAndItsDeliveryGoesBack() {
    FairExecutor<Integer> executor = builder.build();
    executor.request(0).acquireAsync();
    CompletableFuture<Permit> first = executor.request(1).acquireAsync();
    CompletableFuture<Permit> second = executor.request(2).acquireAsync();
    CompletableFuture<Permit> third = executor.request(3).acquireAsync();
    first.thenRun(() -> second.cancel(false));
    executor.setConcurrency(3);
    assertTrue(second.isCancelled() && third.isDone());
    assertEquals(3, executor.running());
    assertEquals(1, executor.stats().cancelled());
  }

  @Test
  void permitsThatAreClosedInTheirCallbacksDoNotGrowTheStack() {
    FairExecutor<Integer> executor = builder.build();
    Permit first = executor.request(0).acquireAsync().join();
    for (int i = 0; i < 20_000; i++) {
      executor.request(i).acquireAsync().thenAccept(Permit::close);
    }
    first.close();
    assertEquals(20_001, executor.stats().completed());
  }

  @Test
  void aStageThatCannotBeCancelledOrIsReturnedLateIsHandled() {
    FairExecutor<Integer> executor = builder.runOn(Runnable::run).build();
    CompletableFuture<String> stage = new CompletableFuture<>();
    assertTrue(executor.request(1).submitAsync(stage::minimalCompletionStage).cancel(true));
    assertEquals(1, executor.running());

    CompletableFuture<String> late = new CompletableFuture<>();
    AtomicReference<CompletableFuture<String>> own = new AtomicReference<>();
    own.set(executor.request(1).submitAsync(() -> own.get().cancel(true) ? late : null));
    stage.complete("done");
    assertTrue(late.isCancelled());
    assertEquals(0, executor.running());
  }

  @Test
  void aRateOfCenturiesOrOfHugeCostsDoesNotOverflow() {
    ManualScheduler time = new ManualScheduler();
    builder.concurrency(9).time(time, time::nanoTime);
    var huge = builder.rate(Long.MAX_VALUE, ofSeconds(1)).build().request(1).cost(Long.MAX_VALUE);
    var never = builder.rate(1, ofSeconds(Long.MAX_VALUE)).build().request(1);
    time.advance(ofDays(1));
    assertTrue(huge.acquireAsync().isDone() && never.acquireAsync().isDone());
    var afterHuge = huge.acquireAsync();
    var afterNever = never.acquireAsync();
    time.advance(ofMillis(999));
    assertFalse(afterHuge.isDone());
    time.advance(ofMillis(2));
    assertTrue(afterHuge.isDone());
    assertFalse(time.advanceToNext() || afterNever.isDone());
  }

  @Test
  void theTotalWaitDoesNotOverflow() {
    ManualScheduler time = new ManualScheduler();
    FairExecutor<Integer> executor = builder.time(time, time::nanoTime).build();
    executor.pause(1);
    for (int i = 0; i < 10; i++) {
      executor.request(1).acquireAsync().thenAccept(Permit::close);
    }
    Duration wait = ofDays(100 * 365).plusMillis(700);
    time.advance(wait);
    executor.resume(1);
    assertEquals(wait.multipliedBy(10), executor.stats().totalWait());
  }

  @Test
  void noPermitIsLostAmongPlatformThreads() {
    race(Threads::daemon, 16, Rounds.of(200));
  }

  @Test
  void noPermitIsLostAmongVirtualThreads() throws Exception {
    race(Threads.virtual(), Rounds.of(1_000, 10_000), Rounds.of(3, 20));
  }

  /** Grants race timeouts, interrupts, cancellations and new limits. */
  private static void race(ThreadFactory factory, int threads, int rounds) {
    FairExecutor<Integer> executor =
        FairExecutor.<Integer>builder()
            .concurrency(4)
            .queueCapacity(threads / 2)
            .priorityAcrossKeys()
            .build();
    AtomicReferenceArray<Thread> all = new AtomicReferenceArray<>(threads);
    AtomicInteger inUse = new AtomicInteger();
    AtomicInteger requests = new AtomicInteger();
    Threads.run(
        factory,
        threads,
        index -> {
          Random random = new Random(index);
          all.set(index, Thread.currentThread());
          for (int round = 0; round < rounds; round++) {
            var request = executor.request(index % 7).priority(random.nextInt(3));
            switch (random.nextInt(8)) {
              case 0 -> executor.setConcurrency(random.nextInt(1, 5));
              case 1 ->
                  Objects.requireNonNullElse(
                          all.get(random.nextInt(threads)), Thread.currentThread())
                      .interrupt();
              case 2 -> request = request.maximumWait(ofNanos(random.nextInt(1, 100_000)));
              default -> {}
            }
            CompletableFuture<Permit> impatient = request.acquireAsync();
            impatient.cancel(false);
            impatient.thenAccept(Permit::close);
            requests.incrementAndGet();
            try (Permit permit = request.acquire()) {
              assertTrue(permit != null && inUse.incrementAndGet() <= 4);
              LockSupport.parkNanos(1_000);
              inUse.decrementAndGet();
            } catch (InterruptedException | TimeoutException | RejectedException expected) {
              // It has no permit.
            }
          }
        });
    executor.close();
    assertEquals(0, executor.running() + executor.queued());
    FairExecutor.Stats stats = executor.stats();
    long counted = stats.completed() + stats.rejected() + stats.expired() + stats.cancelled();
    // A thread that is interrupted before it asks is not counted.
    assertTrue(counted <= 2L * requests.get() && counted > 1.5 * requests.get(), stats::toString);
    assertTrue(stats.completed() > 0 && stats.failed() == 0, stats::toString);
  }

  private static Throwable thrownBy(Threads.Running<Permit> call) {
    return assertThrows(ExecutionException.class, call::get).getCause();
  }

  private static RejectedException.Reason reasonOf(Threads.Running<Permit> call) {
    return assertInstanceOf(RejectedException.class, thrownBy(call)).reason();
  }
}
