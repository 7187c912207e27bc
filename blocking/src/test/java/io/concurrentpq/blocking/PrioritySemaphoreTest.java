package io.concurrentpq.blocking;

import static io.concurrentpq.blocking.RejectedException.Reason.EVICTED;
import static io.concurrentpq.blocking.RejectedException.Reason.QUEUE_FULL;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.contract.Memory;
import io.concurrentpq.contract.Overflow;
import io.concurrentpq.contract.Threads;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

@SuppressWarnings("FutureReturnValueIgnored")
class PrioritySemaphoreTest {
  private static final Duration FOREVER = ChronoUnit.FOREVER.getDuration();

  private final PrioritySemaphore semaphore = PrioritySemaphore.create(1);

  @Test
  void threadsAndFuturesAreServedByPriorityAndThenByArrival() throws Exception {
    Permit held = semaphore.acquire(0);
    var batch = Threads.start(() -> semaphore.acquire(Long.MAX_VALUE)).parked();
    CompletableFuture<Permit> first = semaphore.acquireAsync(5);
    var second = Threads.start(() -> semaphore.tryAcquire(5, FOREVER)).parked();
    CompletableFuture<Permit> health = semaphore.acquireAsync(Long.MIN_VALUE);
    assertEquals("PrioritySemaphore[limit=1, inUse=1, queued=4]", semaphore.toString());
    for (Future<Permit> next : List.of(health, first, second.result(), batch.result())) {
      assertFalse(next.isDone());
      held.close();
      held = next.get();
    }
    held.close();
    assertIdle(semaphore);
  }

  @Test
  void closingTwiceDoesNotRaiseTheLimit() throws Exception {
    Permit first = semaphore.acquire(0);
    first.close();
    assertNotNull(semaphore.tryAcquire(0));
    Threads.run(2, index -> first.close());
    assertNull(semaphore.tryAcquire(0));
    assertEquals(1, semaphore.inUse());
  }

  @Test
  void lightRequestsDoNotPassAHeavyOneAndAreServedWhenItLeaves() throws Exception {
    semaphore.setLimit(10);
    semaphore.acquire(0, 5);
    var heavy = Threads.start(() -> semaphore.acquire(0, 8)).parked();
    assertNull(semaphore.tryAcquire(0));
    var light = List.of(semaphore.acquireAsync(0), semaphore.acquireAsync(0));
    assertEquals(3, semaphore.queued());
    assertNotNull(semaphore.tryAcquire(-1));
    heavy.thread().interrupt();
    assertInstanceOf(InterruptedException.class, failureOf(heavy.result()));
    assertTrue(light.stream().allMatch(Future::isDone));
    assertEquals(8, semaphore.inUse());
  }

  @Test
  void aRequestHeavierThanTheLimitRunsAlone() throws Exception {
    semaphore.setLimit(3);
    Permit light = semaphore.acquire(0);
    CompletableFuture<Permit> heavy = semaphore.acquireAsync(0, Long.MAX_VALUE);
    assertFalse(heavy.isDone());
    light.close();
    assertNull(semaphore.tryAcquire(Long.MIN_VALUE));
    heavy.get().close();
    assertIdle(semaphore);
  }

  @Test
  void aLowerLimitTakesNothingBackAndAHigherOneServesAtOnce() {
    semaphore.setLimit(20);
    List<Permit> held = IntStream.range(0, 20).mapToObj(semaphore::tryAcquire).toList();
    semaphore.setLimit(5);
    IntStream.range(0, 60).forEach(semaphore::acquireAsync);
    held.subList(0, 15).forEach(Permit::close);
    assertEquals(60, semaphore.queued());
    semaphore.setLimit(50);
    assertEquals("PrioritySemaphore[limit=50, inUse=50, queued=15]", semaphore.toString());
  }

  @Test
  void aWaiterThatTimesOutLeavesTheQueue() throws Exception {
    semaphore.setLimit(0);
    long start = System.nanoTime();
    assertNull(semaphore.tryAcquire(0, Duration.ofMillis(5)));
    assertTrue(System.nanoTime() - start >= MILLISECONDS.toNanos(5));
    assertInstanceOf(
        TimeoutException.class, failureOf(semaphore.acquireAsync(0).orTimeout(1, MILLISECONDS)));
    assertNull(semaphore.tryAcquire(0, Duration.ZERO));
    assertNull(semaphore.tryAcquire(0, FOREVER.negated()));
    assertEquals(2, semaphore.stats().abandoned());
    assertIdle(semaphore);
  }

  @Test
  void everyWayOfCompletingAFutureWithdrawsIt() {
    semaphore.setLimit(0);
    List<Consumer<CompletableFuture<?>>> ways =
        List.of(
            future -> future.cancel(true),
            future -> future.complete(null),
            future -> future.completeExceptionally(new IOException()),
            future -> future.completeAsync(() -> null, Runnable::run),
            future -> future.obtrudeValue(null));
    AtomicInteger calls = new AtomicInteger();
    for (Consumer<CompletableFuture<?>> way : ways) {
      way.accept(semaphore.acquireAsync(0));
      way.accept(semaphore.callAsync(0, () -> completedFuture(calls.incrementAndGet())));
      assertEquals(0, semaphore.queued());
    }
    semaphore.setLimit(1);
    assertEquals(0, calls.get());
    assertIdle(semaphore);
  }

  @Test
  void aFutureThatIsCancelledJustAfterItsGrantGivesThePermitBack() {
    semaphore.setLimit(0);
    CompletableFuture<Permit> first = semaphore.acquireAsync(0);
    CompletableFuture<Permit> second = semaphore.acquireAsync(1);
    first.thenAccept(permit -> second.cancel(false));
    semaphore.setLimit(2);
    assertTrue(second.isCancelled());
    assertEquals(1, semaphore.inUse());
  }

  @Test
  void anInterruptedThreadGetsNoPermit() {
    List<Executable> calls =
        List.of(() -> semaphore.acquire(0), () -> semaphore.tryAcquire(0, Duration.ZERO));
    for (Executable call : calls) {
      Thread.currentThread().interrupt();
      assertThrows(InterruptedException.class, call);
      assertFalse(Thread.interrupted());
    }
    assertIdle(semaphore);
  }

  @Test
  void waitingThreadsSleep() throws Exception {
    semaphore.setLimit(0);
    var untimed = Threads.start(() -> semaphore.acquire(0)).parked();
    var timed = Threads.start(() -> semaphore.tryAcquire(0, FOREVER)).parked();
    Threads.assertAsleep(List.of(untimed.thread(), timed.thread()));
    semaphore.setLimit(2);
    assertNotNull(untimed.get());
    assertNotNull(timed.get());
  }

  @Test
  void aFullQueueEvictsOnlyForAMoreUrgentRequest() throws Exception {
    PrioritySemaphore bounded = PrioritySemaphore.builder(0).queueCapacity(1).build();
    var untimed = Threads.start(() -> bounded.acquire(9)).parked();
    assertEquals(
        QUEUE_FULL, assertThrows(RejectedException.class, () -> bounded.acquire(9)).reason());
    assertEquals(QUEUE_FULL, reasonOf(bounded.acquireAsync(9)));
    assertEquals(QUEUE_FULL, reasonOf(bounded.callAsync(9, () -> completedFuture(1))));
    assertNull(bounded.tryAcquire(9, FOREVER));
    assertNull(bounded.tryAcquire(0));
    assertFalse(untimed.result().isDone());

    var timed = Threads.start(() -> bounded.tryAcquire(8, FOREVER)).parked();
    assertEquals(EVICTED, reasonOf(untimed.result()));
    CompletableFuture<Integer> call = bounded.callAsync(7, () -> completedFuture(1));
    assertNull(timed.get());
    bounded.acquireAsync(6);
    assertEquals(EVICTED, reasonOf(call));
    assertEquals(
        "Stats[granted=0, rejected=4, evicted=3, abandoned=0, totalWait=PT0S]",
        bounded.stats().toString());
  }

  @Test
  void theTotalWaitDoesNotOverflow() {
    AtomicLong now = new AtomicLong(Long.MAX_VALUE - 5);
    PrioritySemaphore timed = PrioritySemaphore.builder(0).clock(now::get).build();
    IntStream.range(0, 1000).forEach(timed::acquireAsync);
    PrioritySemaphore.Stats before = timed.stats();
    assertEquals(before, timed.stats());
    assertEquals(before.hashCode(), timed.stats().hashCode());
    Duration wait = Duration.ofDays(365).plusMillis(700);
    now.addAndGet(wait.toNanos());
    timed.setLimit(1000);
    assertEquals(wait.multipliedBy(1000), timed.stats().totalWait());
    assertNotEquals(before, timed.stats());
  }

  @Test
  void aClockThatThrowsChangesNothing() throws Exception {
    AtomicBoolean broken = new AtomicBoolean();
    PrioritySemaphore timed =
        PrioritySemaphore.builder(1).clock(() -> 1 / (broken.get() ? 0 : 1)).build();
    Permit held = timed.acquire(0);
    CompletableFuture<Permit> next = timed.acquireAsync(0);
    broken.set(true);
    List<Executable> calls =
        List.of(
            held::close, () -> timed.acquire(0), () -> timed.setLimit(2), () -> next.cancel(false));
    calls.forEach(call -> assertThrows(ArithmeticException.class, call));
    assertEquals("PrioritySemaphore[limit=1, inUse=1, queued=1]", timed.toString());
    broken.set(false);
    held.close();
    assertTrue(next.isDone());
  }

  @Test
  void aCallHoldsItsPermitUntilItsStageCompletes() throws Exception {
    CompletableFuture<String> stage = new CompletableFuture<>();
    CompletableFuture<Long> inUseAfterwards =
        semaphore.callAsync(0, () -> stage).thenApply(result -> semaphore.inUse());
    assertEquals(1, semaphore.inUse());
    stage.complete("done");
    assertEquals(0, inUseAfterwards.get());
    assertEquals("at once", semaphore.callAsync(0, 3, () -> completedFuture("at once")).get());
  }

  @Test
  void aCallThatFailsFreesItsPermit() {
    for (Exception failure :
        List.of(new IOException(), new CancellationException(), new InterruptedException())) {
      CompletableFuture<?> thrown =
          semaphore.callAsync(
              0,
              () -> {
                throw failure;
              });
      assertEquals(failure instanceof InterruptedException, Thread.interrupted());
      assertSame(failure, failureOf(thrown));
      assertSame(
          failure,
          failureOf(semaphore.callAsync(0, () -> CompletableFuture.failedFuture(failure))));
    }
    assertInstanceOf(NullPointerException.class, failureOf(semaphore.callAsync(0, () -> null)));
    assertIdle(semaphore);
  }

  @Test
  void cancellingACallCancelsItsStage() {
    CompletableFuture<String> stage = new CompletableFuture<>();
    CompletableFuture<String> call = semaphore.callAsync(0, () -> stage);
    assertTrue(call.cancel(false));
    assertTrue(stage.isCancelled() && call.isCancelled());
    assertIdle(semaphore);
  }

  @Test
  void aCallThatIsCancelledWhileItStartsCancelsItsStage() {
    semaphore.setLimit(0);
    CompletableFuture<String> stage = new CompletableFuture<>();
    List<Future<?>> own = new ArrayList<>();
    own.add(semaphore.callAsync(0, () -> own.get(0).cancel(false) ? stage : null));
    semaphore.setLimit(1);
    assertTrue(stage.isCancelled());
    assertIdle(semaphore);
  }

  @Test
  void aStageThatIsNotCancelledKeepsThePermit() {
    semaphore.setLimit(2);
    CompletableFuture<String> stage = new CompletableFuture<>();
    assertTrue(semaphore.callAsync(0, stage::minimalCompletionStage).cancel(true));
    assertTrue(semaphore.callAsync(0, () -> stage).completeExceptionally(new TimeoutException()));
    assertEquals(2, semaphore.inUse());
    assertTrue(stage.complete("late"));
    assertIdle(semaphore);
  }

  @Test
  void aCallbackHoldsNoLockAndDelaysNoThread() throws Exception {
    semaphore.setLimit(0);
    CompletableFuture<Permit> first = semaphore.acquireAsync(0);
    var second =
        Threads.start(
                () -> {
                  semaphore.acquire(1);
                  return semaphore.inUse();
                })
            .parked();
    first.thenRun(() -> Threads.await(second.result()::isDone));
    semaphore.setLimit(2);
    assertEquals(2, second.get());
  }

  @Test
  void chainsOfCallbacksDoNotGrowTheStack() {
    semaphore.setLimit(0);
    List<Integer> order = new ArrayList<>();
    for (int i = 0; i < 10_000; i += 2) {
      int own = i;
      semaphore.acquireAsync(0).thenAccept(permit -> closeAfter(permit, () -> order.add(own)));
      semaphore.callAsync(0, () -> completedFuture(order.add(own + 1)));
    }
    Overflow.onSmallStack(index -> semaphore.setLimit(1));
    assertEquals(IntStream.range(0, 10_000).boxed().toList(), order);
    assertIdle(semaphore);
  }

  @Test
  @Tag("heavy")
  void aWaiterIsSmallAndItsMemoryComesBack() {
    int waiters = 200_000;
    semaphore.setLimit(0);
    long before = Memory.used();
    IntStream.range(0, waiters).forEach(i -> semaphore.acquireAsync(i * 31L % 1009));
    long each = (Memory.used() - before) / waiters;
    assertTrue(each < 150, each + " bytes a waiter");
    semaphore.setLimit(waiters);
    long left = Memory.used() - before;
    assertTrue(left < 2L * waiters, left + " bytes");
    assertEquals(waiters, semaphore.inUse());
  }

  @Test
  void aFinishedCallIsNotHeld() {
    semaphore.setLimit(0);
    List<WeakReference<?>> references = new ArrayList<>();
    List<CompletableFuture<?>> kept = List.of(callWatched(references), callWatched(references));
    kept.get(0).cancel(false);
    semaphore.setLimit(1);
    Memory.assertCollected(references);
    assertTrue(kept.stream().allMatch(Future::isDone));
  }

  @Test
  void aBadArgumentIsNamed() {
    assertNamed("limit must not be negative, but is -1", () -> PrioritySemaphore.create(-1));
    assertNamed("limit must not be negative, but is -2", () -> semaphore.setLimit(-2));
    assertNamed("weight must be at least 1, but is 0", () -> semaphore.acquire(0, 0));
    assertNamed("weight", () -> semaphore.tryAcquire(0, -1));
    assertNamed("weight", () -> semaphore.tryAcquire(0, 0, FOREVER));
    assertNamed("weight", () -> semaphore.acquireAsync(0, 0));
    assertNamed("weight", () -> semaphore.callAsync(0, 0, () -> completedFuture(1)));
    assertNamed("timeout is null", () -> semaphore.tryAcquire(0, null));
    assertNamed("call is null", () -> semaphore.callAsync(0, null));
    PrioritySemaphore.Builder builder = PrioritySemaphore.builder(1);
    assertNamed("queueCapacity", () -> builder.queueCapacity(-1));
    assertNamed("perLevel", () -> builder.ageing(Duration.ZERO));
    assertNamed("perLevel", () -> builder.ageing(Duration.ofNanos(-1)));
    assertNamed("clock is null", () -> builder.clock(null));
    assertIdle(semaphore);
  }

  private CompletableFuture<?> callWatched(List<WeakReference<?>> references) {
    CompletableFuture<Integer> stage = completedFuture(1);
    Callable<CompletableFuture<Integer>> call = () -> stage;
    references.add(new WeakReference<>(call));
    references.add(new WeakReference<>(stage));
    return semaphore.callAsync(0, call);
  }

  private static void closeAfter(Permit permit, Runnable work) {
    try (permit) {
      work.run();
    }
  }

  private static void assertIdle(PrioritySemaphore semaphore) {
    assertEquals(0, semaphore.inUse() + semaphore.queued(), semaphore.toString());
  }

  private static void assertNamed(String naming, Executable call) {
    String message = assertThrows(RuntimeException.class, call).getMessage();
    assertTrue(message.contains(naming), message);
  }

  private static Throwable failureOf(Future<?> future) {
    return assertThrows(ExecutionException.class, future::get).getCause();
  }

  private static RejectedException.Reason reasonOf(Future<?> future) {
    return assertInstanceOf(RejectedException.class, failureOf(future)).reason();
  }
}
