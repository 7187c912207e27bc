package io.concurrentpq.blocking;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.contract.FullHeap;
import io.concurrentpq.contract.Jvm;
import io.concurrentpq.contract.Overflow;
import io.concurrentpq.contract.Rounds;
import io.concurrentpq.contract.Threads;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.blockhound.BlockHound;

/** A semaphore with too little stack, on a full heap, and on threads that must not block. */
@Tag("own-jvm")
@SuppressWarnings("FutureReturnValueIgnored")
class SemaphoreErrorsTest {
  private static final Callable<CompletableFuture<Integer>> QUICK_CALL = () -> completedFuture(1);

  // Results go to fields, as nothing may be called after the call under test.
  private Permit permit;
  private CompletableFuture<Permit> future;
  private CompletableFuture<Integer> result;

  @Test
  void aStackOverflowAtAnyDepthLosesNoPermit() {
    Overflow.inEveryMode(SemaphoreErrorsTest.class, "stack");
  }

  @ParameterizedTest
  @ValueSource(strings = {"heap", "heapWithAgeing"})
  void permitsAreClosedAndGrantedOnAFullHeap(String subject) throws Exception {
    FullHeap.inSmallJvm(SemaphoreErrorsTest.class, subject);
  }

  @Test
  void blockHoundObjectsOnlyToAWaitAndThatLeavesNothingBehind() throws Exception {
    List<String> flags =
        List.of("-XX:+AllowRedefinitionToAddDeleteMethods", "-XX:TieredStopAtLevel=1");
    assertTrue(Jvm.run(flags, SemaphoreErrorsTest.class, "blockHound").endsWith("intact"));
  }

  public static void main(String[] args) throws Exception {
    switch (args[0]) {
      case "stack" ->
          Overflow.onSmallStack(index -> new SemaphoreErrorsTest().sweep(args[1].equals("warm")));
      case "heap" -> withFullHeap(PrioritySemaphore.builder(1));
      case "heapWithAgeing" ->
          withFullHeap(PrioritySemaphore.builder(1).ageing(Duration.ofDays(1)));
      default -> underBlockHound();
    }
    System.out.print("intact");
  }

  private void sweep(boolean warm) {
    for (int i = 0; warm && i < 600; i++) {
      everyCall(Runnable::run);
    }
    Overflow overflow = new Overflow();
    // A round has an odd number of dives, so that each call meets other depths in each round.
    for (int i = 0; i < Rounds.of(16); i++) {
      everyCall(call -> overflow.untilItFits(0, call));
    }
    assertTrue(overflow.failures() > 100);
  }

  private void everyCall(Consumer<Runnable> caller) {
    PrioritySemaphore semaphore = PrioritySemaphore.builder(1).queueCapacity(8).build();
    caller.accept(() -> permit = acquire(semaphore));
    caller.accept(() -> future = semaphore.acquireAsync(0));
    CompletableFuture<Permit> cancelled = future;
    caller.accept(() -> result = semaphore.callAsync(0, QUICK_CALL));
    caller.accept(() -> result.cancel(false));
    List<CompletableFuture<Integer>> chain =
        Stream.generate(() -> semaphore.callAsync(1, QUICK_CALL)).limit(7).toList();
    caller.accept(() -> result = semaphore.callAsync(0, QUICK_CALL));
    caller.accept(() -> cancelled.cancel(false));
    caller.accept(permit::close);
    assertEquals(1, result.getNow(0));
    chain.subList(0, 6).forEach(call -> assertEquals(1, call.getNow(0)));
    assertTrue(chain.get(6).isCompletedExceptionally());
    caller.accept(() -> permit = semaphore.tryAcquire(0));
    future = semaphore.acquireAsync(0);
    caller.accept(() -> semaphore.setLimit(2));
    future.getNow(null).close();
    permit.close();
    assertEquals("PrioritySemaphore[limit=2, inUse=0, queued=0]", semaphore.toString());
    PrioritySemaphore.Stats stats = semaphore.stats();
    assertEquals(
        List.of(10L, 1L, 2L), List.of(stats.granted(), stats.evicted(), stats.abandoned()));
  }

  private static Permit acquire(PrioritySemaphore semaphore) {
    try {
      return semaphore.acquire(0);
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  /** Each close serves the next waiter, and new requests fail or queue behind them. */
  private static void withFullHeap(PrioritySemaphore.Builder builder) throws Exception {
    PrioritySemaphore semaphore = builder.build();
    List<CompletableFuture<Permit>> waiters = new ArrayList<>(200);
    for (int i = 0; i < 100; i++) {
      waiters.add(semaphore.acquireAsync(i));
    }
    var thread = Threads.start(() -> semaphore.acquire(23)).parked();
    // The test's own steps need memory when they first run: reading a future, and completing the
    // FutureTask through which that thread returns its permit.
    Threads.start(() -> true).get();
    assertNotNull(waiters.get(0).getNow(null));
    AtomicInteger closed = new AtomicInteger();
    int failures =
        FullHeap.during(
            48,
            call -> {
              if (call % 2 == 0) {
                waiters.get(call / 2).getNow(null).close();
                closed.incrementAndGet();
              } else {
                waiters.add(semaphore.acquireAsync(1000));
              }
            });
    assertEquals(24, closed.get());
    assertTrue(failures > 0);
    thread.get().close();
    for (Future<Permit> waiter : waiters) {
      assertTrue(waiter.isDone());
      waiter.get().close();
    }
    assertEquals(0, semaphore.inUse() + semaphore.queued());
  }

  private static void underBlockHound() {
    AtomicInteger objections = new AtomicInteger();
    BlockHound.builder()
        .loadIntegrations()
        .nonBlockingThreadPredicate(others -> thread -> thread instanceof EventLoop)
        // The test's threads wait for each other before they start.
        .allowBlockingCallsInside(CountDownLatch.class.getName(), "await")
        .blockingMethodCallback(
            method -> {
              objections.incrementAndGet();
              throw new IllegalStateException(method.toString());
            })
        .install();
    PrioritySemaphore semaphore = PrioritySemaphore.builder(1).queueCapacity(2).build();
    Threads.Body requests =
        index -> {
          for (int i = 0; i < 1000; i++) {
            semaphore.acquireAsync(i % 3).thenAccept(Permit::close);
            semaphore.callAsync(i % 3, QUICK_CALL).cancel(false);
          }
        };
    Threads.run(EventLoop::new, 4, requests);
    assertEquals(0, objections.get());

    Permit held = semaphore.tryAcquire(0);
    Threads.run(
        EventLoop::new,
        1,
        index -> assertThrows(IllegalStateException.class, () -> semaphore.acquire(0)));
    assertEquals(0, semaphore.queued());
    held.close();
    assertNotNull(semaphore.tryAcquire(0));
  }

  private static final class EventLoop extends Thread {
    EventLoop(Runnable task) {
      super(task);
    }
  }
}
