package io.concurrentpq.fair;

import static io.concurrentpq.fair.Outcome.assertFails;
import static io.concurrentpq.fair.Outcome.failureOf;
import static java.time.Duration.ofSeconds;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.contract.Overflow;
import io.concurrentpq.contract.Threads;
import io.concurrentpq.testing.ManualScheduler;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

/** Nothing is lost, whatever the user's code does. */
@SuppressWarnings("FutureReturnValueIgnored")
class FaultsTest {
  private static final int LONG_CHAIN = 20_000;

  private final ManualScheduler time = new ManualScheduler();
  private final FairExecutor.Builder<Object> builder =
      FairExecutor.builder().concurrency(1).runOn(Runnable::run).time(time, time::nanoTime);
  private final CompletableFuture<String> gate = new CompletableFuture<>();
  private final Queue<Runnable> handedOver = new ArrayDeque<>();
  private final RuntimeException fault = new IllegalStateException("fault");
  private final Callable<String> ok = () -> "ok";

  @Test
  void aBadArgumentGetsAnErrorThatNamesIt() {
    FairExecutor<Object> executor = builder.build();
    Duration negative = ofSeconds(-1);
    assertNamed("concurrency must", () -> builder.concurrency(0));
    assertNamed("concurrencyPerKey must", () -> builder.concurrencyPerKey(0));
    assertNamed("queueCapacity must", () -> builder.queueCapacity(0));
    assertNamed("queueCapacityPerKey must", () -> builder.queueCapacityPerKey(-1));
    assertNamed("spacing must not be negative, but is PT-1S", () -> builder.spacing(negative));
    assertNamed("maximumWait must", () -> builder.maximumWait(negative));
    assertNamed("maximumWait must", () -> builder.maximumWait(Duration.ZERO));
    assertNamed("time must", () -> executor.hold(1, negative));
    assertNamed("spacing is null", () -> builder.spacing(null));
    assertNamed("share is null", () -> builder.share(null));
    assertNamed("executor is null", () -> builder.runOn(null));
    assertNamed("timers is null", () -> builder.time(null, time::nanoTime));
    assertNamed("nanoTime is null", () -> builder.time(time, null));
    assertNamed("key is null", () -> executor.submit(null, ok));
    assertNamed("key is null", () -> executor.forKey(null));
    assertNamed("key is null", () -> executor.queued(null));
    assertNamed("key is null", () -> executor.hold(null, Duration.ZERO));
    assertNamed("task is null", () -> executor.submitAsync(1, null));
    assertNamed("task is null", () -> executor.forKey(1).execute(null));
    assertNamed("time is null", () -> executor.awaitTermination(null));
    assertNamed("failure is null", () -> executor.submit(1, ok).completeExceptionally(null));
    assertNamed("wrapper is null", () -> builder.wrapping(null));
    assertNamed("threads is null", () -> builder.threadFactory(null));
    assertNamed("units must be at least 1, but is 0", () -> builder.rate(0, ofSeconds(1)));
    assertNamed("period must", () -> builder.rate(1, Duration.ZERO));
    assertNamed("period is null", () -> builder.rate(1, null));
    assertNamed("cost must be at least 1, but is 0", () -> executor.request(1).cost(0));
    assertNamed("maximumWait must", () -> executor.request(1).maximumWait(Duration.ZERO));
    assertNamed("task is null", () -> executor.request(1).run(null));
    assertNamed("concurrency must", () -> executor.setConcurrency(0));
    assertNamed("concurrency must", () -> executor.setConcurrency(1, 0));
    assertNamed("key is null", () -> executor.request(null));
    assertNamed("key is null", () -> executor.pause(null));
    assertNamed("key is null", () -> executor.resume(null));
    assertNamed("key is null", () -> executor.setConcurrency(null, 1));
    assertNamed("key is null", () -> executor.resetConcurrency(null));
    assertNamed("share must", () -> builder.share(key -> 0).build().submit(1, ok));
  }

  @Test
  void aRefusalSaysWhy() {
    FairExecutor<Object> executor = blocked(builder.queueCapacity(2).queueCapacityPerKey(2));
    executor.submit("flood", ok);
    CompletableFuture<?> last = executor.submit("flood", ok);
    assertRefused("queueCapacityPerKey is 2", executor.submit("flood", ok));
    CompletableFuture<?> light = executor.submit("light", ok);
    assertRefused("evicted", last);
    assertRefused("full: queueCapacity is 2", executor.submit("third", ok));
    assertEquals("FairExecutor[1 running, 2 queued]", executor.toString());
    executor.shutdownNow();
    assertFails(CancellationException.class, "shutdownNow", light);
    assertRefused("shut down", executor.submit("late", ok));
    assertEquals("FairExecutor[1 running, 0 queued, shut down]", executor.toString());
  }

  @Test
  void aTaskThatFailsFreesItsSlot() {
    FairExecutor<Object> executor = builder.build();
    assertSame(fault, failureOf(executor.submit(1, this::fail)));
    assertSame(fault, failureOf(executor.submitAsync(1, this::fail)));
    assertInstanceOf(StackOverflowError.class, failureOf(executor.submit(1, this::overflow)));
    assertFails(NullPointerException.class, "stage", executor.submitAsync(1, () -> null));
    CompletableFuture<?> dependent = executor.submitAsync(1, () -> gate.thenApply(x -> x));
    gate.completeExceptionally(fault);
    assertSame(fault, failureOf(dependent));
    assertIdle(executor);
  }

  @Test
  void aTaskThatThrowsACancellationHasFailedAsWithSupplyAsync() {
    FairExecutor<Object> executor = builder.build();
    gate.cancel(false);
    for (CompletableFuture<String> future :
        List.of(
            CompletableFuture.supplyAsync(gate::join, Runnable::run),
            executor.submit(1, gate::join),
            executor.submitAsync(1, () -> gate),
            executor.submitAsync(1, () -> gate.thenApply(x -> x)))) {
      assertFalse(future.isCancelled());
      assertInstanceOf(
          CancellationException.class,
          assertThrows(ExecutionException.class, future::get).getCause());
    }
    assertEquals(3, executor.stats().failed());
  }

  @Test
  void aWrapperThatThrowsOrSwallowsLosesNothing() {
    FairExecutor<Object> throwing = builder.wrapping(task -> fail()).build();
    assertSame(fault, assertThrows(Throwable.class, () -> throwing.submit(1, ok)));
    assertEquals(0, throwing.queued() + throwing.running());

    FairExecutor<Object> swallowing =
        builder.wrapping(task -> new FutureTask<>(task, null)).build();
    assertSame(fault, failureOf(swallowing.submit(1, this::fail)));
    assertNull(swallowing.request(1).run(this::fail).join());
    swallowing.pause(1);
    FutureTask<String> stopped = new FutureTask<>(ok);
    swallowing.forKey(1).execute(stopped);
    swallowing.shutdownNow();
    assertTrue(stopped.isCancelled());
  }

  @Test
  void aStageThatCallsBackTwiceOrThrowsEndsItsTaskOnce() {
    class Odd extends CompletableFuture<String> {
      final int calls;

      Odd(int calls) {
        this.calls = calls;
      }

      @Override
      public CompletableFuture<String> whenComplete(
          BiConsumer<? super String, ? super Throwable> action) {
        for (int i = 0; i < calls; i++) {
          action.accept("call " + i, null);
        }
        throw fault;
      }
    }
    FairExecutor<Object> executor = builder.build();
    assertSame(fault, failureOf(executor.submitAsync(1, () -> new Odd(0))));
    assertEquals("call 0", executor.submitAsync(1, () -> new Odd(2)).getNow(null));
    assertIdle(executor);
  }

  @Test
  void anExecutorThatRejectsFailsEachTaskInTurn() {
    AtomicBoolean broken = new AtomicBoolean();
    FairExecutor<Object> executor = blocked(builder.runOn(job -> runUnless(broken, job)));
    List<CompletableFuture<String>> futures = submitMany(executor, LONG_CHAIN);
    broken.set(true);
    gate.complete("open");
    futures.forEach(future -> assertSame(fault, failureOf(future)));
    assertSame(fault, assertThrows(Throwable.class, () -> executor.forKey(1).execute(() -> {})));
    broken.set(false);
    assertIdle(executor);
  }

  @Test
  void anExecutorThatThrowsAfterAllOrRunsTwiceDoesNoHarm() {
    AtomicInteger runs = new AtomicInteger();
    FairExecutor<Object> executor =
        builder
            .runOn(
                job -> {
                  job.run();
                  job.run();
                  throw fault;
                })
            .build();
    assertEquals(1, executor.submit(1, runs::incrementAndGet).getNow(null));
    executor.forKey(1).execute(runs::incrementAndGet);
    assertEquals(2, runs.get());
    assertIdle(executor);
  }

  @Test
  void failuresWithoutAFutureGoToTheThreadsHandler() {
    Threads.run(
        1,
        index -> {
          List<Throwable> heard = new ArrayList<>();
          Thread.currentThread()
              .setUncaughtExceptionHandler(
                  (thread, e) -> {
                    heard.add(e);
                    throw fault;
                  });
          AtomicBoolean broken = new AtomicBoolean();
          FairExecutor<Object> executor = builder.runOn(job -> runUnless(broken, job)).build();
          executor.forKey(1).execute(this::fail);
          executor.submitAsync(1, () -> gate);
          FutureTask<String> rejected = new FutureTask<>(ok);
          executor.forKey(1).execute(rejected);
          broken.set(true);
          gate.complete("open");
          assertEquals(List.of(fault, fault), heard);
          assertTrue(rejected.isCancelled());
        });
  }

  @Test
  void aTaskThatWaitsInTheExecutorCanStillExpireOrBeCancelled() {
    FairExecutor<Object> executor =
        builder.runOn(handedOver::add).spacing(ofSeconds(9)).maximumWait(ofSeconds(2)).build();
    AtomicInteger runs = new AtomicInteger();
    CompletableFuture<?> expired = executor.submit(1, runs::incrementAndGet);
    time.advance(ofSeconds(1));
    CompletableFuture<?> cancelled = executor.submit(1, runs::incrementAndGet);
    CompletableFuture<?> overdue = executor.submit(1, runs::incrementAndGet);
    time.advance(ofSeconds(1));
    assertFails(TimeoutException.class, "PT2S", expired);
    cancelled.cancel(false);
    assertEquals(3, handedOver.size());
    time.jump(ofSeconds(1));
    handedOver.forEach(Runnable::run);
    assertFails(TimeoutException.class, "PT2S", overdue);
    FutureTask<?> stopped = new FutureTask<>(runs::incrementAndGet);
    executor.forKey(1).execute(stopped);
    executor.shutdownNow();
    assertTrue(stopped.isCancelled());
    assertTrue(executor.isTerminated());
    handedOver.forEach(Runnable::run);
    assertEquals(0, runs.get());
  }

  @Test
  void spacingCountsFromTheRealStart() {
    FairExecutor<Object> executor =
        builder.concurrency(2).runOn(handedOver::add).spacing(ofSeconds(2)).build();
    submitMany(executor, 2);
    time.advance(ofSeconds(5));
    handedOver.remove().run();
    time.advance(ofSeconds(2).minusNanos(1));
    assertEquals(0, handedOver.size());
    time.advance(Duration.ofNanos(1));
    assertEquals(1, handedOver.size());
  }

  @Test
  void timersThatRefuseFailOnlyWhatWaitsForThem() {
    FairExecutor<Object> executor = builder.spacing(ofSeconds(1)).build();
    time.shutdown();
    assertEquals("ok", executor.submit(1, ok).getNow(null));
    assertInstanceOf(RejectedExecutionException.class, failureOf(executor.submit(1, ok)));
    time.jump(ofSeconds(1));
    assertIdle(executor);
  }

  @Test
  void anAlarmThatFailsForLackOfStackIsMadeUpFor() {
    AtomicBoolean broken = new AtomicBoolean();
    ScheduledExecutorService timers =
        (ScheduledExecutorService)
            Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {ScheduledExecutorService.class},
                (proxy, method, arguments) ->
                    broken.get() ? overflow() : method.invoke(time, arguments));
    FairExecutor<Object> executor = builder.time(timers, time::nanoTime).build();
    executor.hold("another", ofSeconds(100));
    for (boolean recoveredInTime : new boolean[] {true, false}) {
      broken.set(true);
      executor.hold(1, ofSeconds(1));
      CompletableFuture<String> future = executor.submit(1, ok);
      broken.set(false);
      time.advance(ofSeconds(recoveredInTime ? 0 : 1));
      assertEquals(recoveredInTime ? 1 : 0, executor.queued());
      time.advance(ofSeconds(1));
      assertEquals("ok", future.getNow(null));
    }
  }

  @Test
  void aStageThatEndsOnAFullStackIsPickedUpByTheNextCall() {
    List<BiConsumer<? super String, ? super Throwable>> callbacks = new ArrayList<>();
    class Stage extends CompletableFuture<String> {
      @Override
      public CompletableFuture<String> whenComplete(
          BiConsumer<? super String, ? super Throwable> action) {
        callbacks.add(action);
        return this;
      }
    }
    FairExecutor<Object> executor = builder.build();
    CompletableFuture<String> future = executor.submitAsync(1, Stage::new);
    BiConsumer<? super String, ? super Throwable> callback = callbacks.get(0);
    Overflow.onSmallStack(i -> new Overflow().untilItFits(0, () -> callback.accept("ok", null)));
    assertIdle(executor);
    assertEquals("ok", future.getNow(null));
  }

  @Test
  void theLongestTimesMeanNever() {
    Duration never = ofSeconds(Long.MAX_VALUE);
    FairExecutor<Object> executor = builder.maximumWait(never).build();
    time.advance(ofSeconds(1));
    executor.hold(1, never);
    CompletableFuture<?> future = executor.submit(1, ok);
    assertFalse(time.advanceToNext());
    assertFalse(future.isDone());
  }

  @Test
  void oneTimerServesAllDeadlines() {
    FairExecutor<Object> executor = blocked(builder.maximumWait(ofSeconds(9)));
    submitMany(executor, 10);
    executor.hold(2, ofSeconds(3));
    assertEquals(1, time.pending().size());
    assertEquals(3, time.pending().get(0).getDelay(TimeUnit.SECONDS));
  }

  @Test
  void aKeyOrAShareOrAClockThatThrowsCostsNoOtherTask() {
    AtomicBoolean broken = new AtomicBoolean();
    class Key {
      @Override
      public int hashCode() {
        return broken.get() ? fail() : 0;
      }

      @Override
      public boolean equals(Object other) {
        return this == other;
      }
    }
    builder
        .share(key -> key.equals("bad") ? fail() : 1)
        .time(time, () -> broken.get() ? fail() : 0L);
    FairExecutor<Object> executor = blocked(builder);
    List<CompletableFuture<String>> futures =
        Stream.generate(() -> executor.submit(new Key(), ok)).limit(40).toList();
    assertSame(fault, assertThrows(Throwable.class, () -> executor.submit("bad", ok)));
    broken.set(true);
    assertSame(fault, assertThrows(Throwable.class, () -> executor.submit(new Key(), ok)));
    assertSame(fault, assertThrows(Throwable.class, () -> executor.submit(1, ok)));
    gate.complete("open");
    futures.forEach(future -> assertEquals("ok", future.getNow(null)));
    broken.set(false);
    assertIdle(executor);
  }

  @Test
  void anyEarlyCompletionFreesTheRoomBeforeItsCallbacks() {
    FairExecutor<Object> executor = blocked(builder.queueCapacity(1));
    assertTrue(executor.submit(1, ok).complete("early"));
    assertTrue(executor.submit(1, ok).completeExceptionally(fault));
    CompletableFuture<String> first = executor.submit(1, ok);
    CompletableFuture<String> second = first.exceptionallyCompose(e -> executor.submit(1, ok));
    first.cancel(false);
    assertFalse(first.complete("late") || first.completeExceptionally(fault));
    gate.complete("open");
    assertEquals("ok", second.getNow(null));
  }

  @Test
  void aTaskWhoseFutureWasForcedDoesNotRun() {
    FairExecutor<Object> executor = blocked(builder);
    AtomicInteger runs = new AtomicInteger();
    executor.submit(1, runs::incrementAndGet).obtrudeValue(7);
    gate.complete("open");
    assertEquals(0, runs.get());
    assertIdle(executor);
  }

  @Test
  void everyWayOfCompletingAFutureTakesItsTaskOutOfTheQueue() {
    List<Consumer<CompletableFuture<String>>> ways =
        List.of(
            future -> future.cancel(false),
            future -> future.complete("early"),
            future -> future.completeExceptionally(fault),
            future -> future.completeAsync(() -> "early", Runnable::run),
            future -> future.completeAsync(this::fail, Runnable::run),
            future -> future.obtrudeValue("early"),
            future -> future.obtrudeException(fault));
    FairExecutor<Object> executor = blocked(builder);
    for (Consumer<CompletableFuture<String>> way : ways) {
      CompletableFuture<String> future = executor.submit(1, ok);
      way.accept(future);
      assertTrue(future.isDone());
      assertEquals(0, executor.queued());
    }
  }

  @Test
  void anEarlyCompletionDoesNotWaitForTheTaskThatGetsItsSlot() {
    AtomicBoolean first = new AtomicBoolean(true);
    FairExecutor<Object> executor =
        builder
            .runOn(
                job -> {
                  if (!first.getAndSet(false)) {
                    job.run();
                  }
                })
            .build();
    CompletableFuture<String> granted = executor.submit(1, ok);
    CompletableFuture<String> next = executor.submit(2, () -> granted.getNow("not done"));
    assertTrue(granted.complete("early"));
    assertEquals("early", next.getNow("not run"));
    assertIdle(executor);
  }

  @Test
  void aBacklogOnTheCallersThreadKeepsTheStackLevel() {
    FairExecutor<Object> executor = blocked(builder);
    List<Integer> depths = new ArrayList<>();
    for (int i = 0; i < 50; i++) {
      executor.submit(1, () -> depths.add(new Throwable().getStackTrace().length));
    }
    gate.complete("open");
    assertEquals(50, depths.size());
    assertEquals(1, depths.stream().distinct().count());
  }

  @Test
  void tasksThatSubmitTasksDoNotGrowTheStack() {
    FairExecutor<Object> executor = builder.concurrency(Integer.MAX_VALUE).build();
    AtomicInteger left = new AtomicInteger(LONG_CHAIN);
    new Runnable() {
      @Override
      public void run() {
        if (left.decrementAndGet() > 0) {
          executor.forKey(left.get()).execute(this);
        }
      }
    }.run();
    assertEquals(0, left.get());
    assertEquals("ok", executor.submit(1, () -> executor.submit(2, ok).getNow(null)).getNow(null));
  }

  @Test
  void stagesThatWaitForEachOtherDoNotGrowTheStack() {
    FairExecutor<Object> executor = builder.concurrency(Integer.MAX_VALUE).build();
    CompletableFuture<String> last = gate;
    for (int i = 0; i < LONG_CHAIN; i++) {
      CompletableFuture<String> previous = last;
      last = executor.submitAsync(i, () -> previous);
    }
    gate.complete("open");
    assertEquals("open", last.getNow(null));
    assertIdle(executor);
  }

  @Test
  void aCallbackMayUseAndCloseTheExecutor() {
    FairExecutor<Object> executor = blocked(builder);
    CompletableFuture<List<Integer>> seen =
        executor
            .submit(1, ok)
            .thenApply(
                value -> {
                  executor.submit(1, ok);
                  executor.close();
                  return List.of(executor.running(), executor.queued());
                });
    gate.complete("open");
    assertEquals(List.of(0, 1), seen.getNow(null));
    assertTrue(executor.isTerminated());
  }

  private FairExecutor<Object> blocked(FairExecutor.Builder<Object> options) {
    FairExecutor<Object> executor = options.build();
    executor.submitAsync("gate", () -> gate);
    return executor;
  }

  private List<CompletableFuture<String>> submitMany(FairExecutor<Object> executor, int count) {
    return Stream.generate(() -> executor.submit(1, ok)).limit(count).toList();
  }

  private void runUnless(AtomicBoolean broken, Runnable job) {
    if (broken.get()) {
      throw fault;
    }
    job.run();
  }

  @SuppressWarnings("TypeParameterUnusedInFormals") // It never returns.
  private <T> T fail() {
    throw fault;
  }

  @SuppressWarnings("InfiniteRecursion")
  private int overflow() {
    return overflow() + 1;
  }

  private void assertIdle(FairExecutor<Object> executor) {
    assertEquals(0, executor.running() + executor.queued());
    assertEquals("ok", executor.submit(1, ok).getNow(null));
    executor.shutdown();
    assertTrue(executor.isTerminated());
  }

  private static void assertRefused(String words, CompletableFuture<?> future) {
    assertFails(RejectedExecutionException.class, words, future);
  }

  private static void assertNamed(String words, Executable call) {
    Class<? extends Exception> type =
        words.endsWith("null") ? NullPointerException.class : IllegalArgumentException.class;
    String message = assertThrows(type, call).getMessage();
    assertTrue(message.startsWith(words), message);
  }
}
