package io.concurrentpq.blocking;

import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.contract.Overflow;
import io.concurrentpq.contract.Threads;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The order in which futures and threads are served, and callbacks that use the queue. */
class AsyncTakeTest {
  private static final int CHAIN = 2_000;

  @ParameterizedTest
  @ValueSource(ints = {1, 3, 100, CHAIN})
  void callbacksThatPassAnElementOnAreAllServed(int queueCount) {
    List<BlockingPQ<Integer>> queues =
        IntStream.range(0, queueCount)
            .mapToObj(i -> List.of(Kind.values()).get(i % Kind.values().length).ofInts())
            .toList();
    List<CompletableFuture<Integer>> links = new ArrayList<>();
    for (int i = 0; i < CHAIN; i++) {
      BlockingPQ<Integer> next = queues.get((i + 1) % queueCount);
      links.add(queues.get(i % queueCount).takeAsync().thenApply(n -> next.add(n + 1) ? n : -1));
    }
    queues.get(0).add(0);
    IntStream.range(0, CHAIN).forEach(i -> assertEquals(i, links.get(i).getNow(null)));
    assertEquals(List.of(CHAIN), Kind.drain(queues.get(CHAIN % queueCount)));
  }

  @Test
  void chainsOnSeveralSmallStacksAreAllServed() {
    BlockingPQ<Integer> queue = Kind.KEYED.ofInts();
    List<CompletableFuture<Void>> links =
        IntStream.range(0, CHAIN).mapToObj(i -> queue.takeAsync().thenAccept(queue::add)).toList();
    Threads.run(3, index -> Overflow.onSmallStack(only -> queue.add(index)));
    assertTrue(links.stream().allMatch(link -> link.isDone() && !link.isCompletedExceptionally()));
    assertEquals(List.of(0, 1, 2), Kind.drain(queue));
  }

  @Test
  void aCallbackMayWaitForTheFutureThatItServes() {
    BlockingPQ<Integer> queue = Kind.KEYED.ofInts();
    List<CompletableFuture<Integer>> takes =
        IntStream.range(0, 40).mapToObj(i -> queue.takeAsync()).toList();
    List<CompletableFuture<Integer>> replies =
        takes.subList(0, 39).stream()
            .map(take -> take.thenApply(n -> queue.add(n + 1) ? await(takes.get(n + 1), n) : -1))
            .toList();
    queue.add(0);
    IntStream.range(0, 39).forEach(i -> assertEquals(i + 1, replies.get(i).getNow(null)));
  }

  private static int await(CompletableFuture<Integer> future, int way) {
    try {
      return way % 3 == 0 ? future.join() : way % 3 == 1 ? future.get() : future.get(1, DAYS);
    } catch (Exception e) {
      throw new AssertionError(e);
    }
  }

  /** The Javadoc and the recipes warn of this form, and the recipes run the one that works. */
  @Test
  void aPlainCallbackThatTakesAgainOverflowsButLeavesTheQueueWhole() {
    BlockingPQ<Integer> queue = Kind.KEYED.ofInts();
    IntStream.range(0, 20_000).forEach(queue::add);
    Overflow.onSmallStack(
        index -> {
          Throwable failure = renew(queue).handle((none, e) -> e).get();
          while (failure.getCause() != null) {
            failure = failure.getCause();
          }
          assertInstanceOf(StackOverflowError.class, failure);
        });
    List<Integer> rest = Kind.drain(queue);
    assertEquals(IntStream.range(rest.get(0), 20_000).boxed().toList(), rest);
  }

  private static CompletableFuture<Void> renew(BlockingPQ<Integer> queue) {
    return queue.takeAsync().thenCompose(job -> renew(queue));
  }

  @ParameterizedTest
  @EnumSource
  void aFutureOvertakesNoThreadThatIsStillWaking(Kind kind) throws Exception {
    BlockingPQ<Integer> queue = kind.ofInts();
    for (int round = 0; round < 20; round++) {
      Threads.Running<Integer> first = Threads.start(queue::take).parked();
      CompletableFuture<Integer> second = queue.takeAsync();
      queue.add(1);
      CompletableFuture<Integer> third = queue.takeAsync();
      queue.addAll(List.of(2, 3));
      assertEquals(2, second.getNow(null));
      assertEquals(3, third.getNow(null));
      assertEquals(1, first.get());
    }
  }

  @Test
  void anyMixOfThreadsAndFuturesIsServedInTheOrderOfAsking() throws Exception {
    SplittableRandom random = new SplittableRandom(1);
    BlockingPQ<Integer> queue = Kind.KEYED.ofInts();
    for (int round = 0; round < 60; round++) {
      List<Future<Integer>> takes = new ArrayList<>();
      for (int i = 0; i < 4; i++) {
        takes.add(random.nextBoolean() ? queue.takeAsync() : waitingThread(queue));
      }
      for (int offered = 0; offered < 7; ) {
        if (takes.size() < 7 && (offered == takes.size() || random.nextBoolean())) {
          takes.add(queue.takeAsync());
        } else {
          queue.add(offered++);
        }
      }
      for (int i = 0; i < 7; i++) {
        assertEquals(i, takes.get(i).get());
      }
    }
  }

  @Test
  void aThreadThatWasWokenInVainKeepsItsPlace() throws Exception {
    BlockingPQ<Integer> queue = Kind.KEYED.ofInts();
    for (int round = 0; round < 20; round++) {
      Threads.Running<Integer> first = Threads.start(queue::take).parked();
      Future<Integer> second = waitingThread(queue);
      queue.add(0);
      if (queue.poll() != null) {
        first.parked();
        queue.add(0);
      }
      assertEquals(0, first.get());
      assertFalse(second.isDone());
      queue.add(1);
      assertEquals(1, second.get());
    }
  }

  @Test
  void aThreadInterruptedAsItIsHandedAnElementKeepsBoth() throws Exception {
    BlockingPQ<Integer> queue = Kind.KEYED.ofInts();
    for (int round = 0; round < 50; round++) {
      Threads.Running<Boolean> thread =
          Threads.start(() -> queue.take() == 1 && Thread.interrupted()).parked();
      CompletableFuture<Integer> future = queue.takeAsync();
      thread.thread().interrupt();
      queue.add(1);
      try {
        assertTrue(thread.get() && future.cancel(false));
      } catch (ExecutionException e) {
        assertInstanceOf(InterruptedException.class, e.getCause());
        assertEquals(1, future.get());
      }
    }
  }

  @Test
  void oneCallServesEveryThreadAndFutureThatItHasElementsFor() throws Exception {
    for (int threadsAt = 0; threadsAt < 1 << 5; threadsAt++) {
      BlockingPQ<Integer> queue = Kind.KEYED.ofInts();
      List<Future<Integer>> takes = new ArrayList<>();
      Threads.Running<Boolean> producer =
          inPredicate(queue, () -> queue.addAll(List.of(0, 1, 2, 3, 4, 5)));
      for (int i = 0; i < 5; i++) {
        takes.add((threadsAt >> i & 1) == 1 ? waitingThread(queue) : queue.takeAsync());
      }
      CompletableFuture<Thread> completer =
          queue.takeAsync().thenApply(n -> Thread.currentThread());
      queue.add(0);
      assertEquals(producer.thread(), completer.get());
      for (int i = 0; i < 5; i++) {
        assertEquals(i, takes.get(i).get());
      }
    }
  }

  @Test
  void aCallbackMayPutWhileItsProducerWaitsForRoomBehindWakingThreads() throws Exception {
    for (int round = 0; round < 200; round++) {
      BlockingPQ<Integer> queue =
          BlockingPQ.<Integer>keyedBy(n -> n).maximumWeight(10, n -> n).build();
      IntStream.range(0, 3).forEach(i -> assertFalse(waitingThread(queue).isDone()));
      assertBothPutsEnd(queue, Threads.start(() -> putBesideACallback(queue, 4, () -> {})));
    }
  }

  @ParameterizedTest
  @CsvSource({"0, false", "1, false", "3, false", "1, true", "3, true"})
  void aCallbackMayPutWhileAPredicateWaitsForRoom(int threadsAhead, boolean comparatorThrows)
      throws Exception {
    for (int round = 0; round < 20; round++) {
      AtomicReference<Thread> failsOnceOn = new AtomicReference<>();
      Comparator<Integer> order =
          (a, b) -> {
            if (failsOnceOn.compareAndSet(Thread.currentThread(), null)) {
              throw new ArithmeticException();
            }
            return a - b;
          };
      BlockingPQ<Integer> queue = BlockingPQ.comparing(order).maximumWeight(10, n -> n).build();
      CountDownLatch armed = new CountDownLatch(1);
      Runnable arm =
          () -> {
            failsOnceOn.set(comparatorThrows ? Thread.currentThread() : null);
            armed.countDown();
          };
      var producer = inPredicate(queue, () -> putBesideACallback(queue, 8, arm));
      IntStream.range(0, threadsAhead).forEach(i -> assertFalse(waitingThread(queue).isDone()));
      queue.add(0);
      // A poll before this could take the element that starts the predicate.
      armed.await();
      assertBothPutsEnd(queue, producer);
    }
  }

  /** Inserts light elements, and then one that needs all the room. A callback wants some too. */
  private static Future<Boolean> putBesideACallback(
      BlockingPQ<Integer> queue, int lightCount, Runnable beforePut) throws InterruptedException {
    queue.addAll(Collections.nCopies(lightCount, 1));
    Future<Boolean> callback =
        queue.takeAsync().thenApply(n -> assertDoesNotThrow(() -> queue.offer(n, 1, DAYS)));
    beforePut.run();
    queue.put(10);
    return callback;
  }

  private static void assertBothPutsEnd(
      BlockingPQ<Integer> queue, Threads.Running<? extends Future<Boolean>> producer)
      throws Exception {
    Threads.await(
        () -> {
          // Leaves the producer time to find no room.
          LockSupport.parkNanos(500_000);
          queue.poll();
          return !producer.thread().isAlive();
        });
    Future<Boolean> callback = producer.get();
    queue.clear();
    // The polls may have robbed up to three woken threads, which still stand ahead of the future.
    queue.addAll(List.of(0, 0, 0, 0));
    assertTrue(callback.get(10, SECONDS));
    queue.close();
  }

  /**
   * Runs the steps under one hold of the lock, once an element comes. It stands first till then.
   */
  private static <T> Threads.Running<T> inPredicate(BlockingPQ<Integer> queue, Callable<T> steps) {
    queue.add(0);
    List<T> results = new ArrayList<>();
    Callable<Boolean> waitThenRun =
        () -> queue.poll() + queue.take() == 0 && results.add(steps.call());
    return Threads.start(
            () -> {
              queue.removeIf(n -> results.isEmpty() && !assertDoesNotThrow(waitThenRun::call));
              return results.get(0);
            })
        .parked();
  }

  private static Future<Integer> waitingThread(BlockingPQ<Integer> queue) {
    return Threads.start(queue::take).parked().result();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aComparatorsCancellationExceptionIsAFailure(boolean jdk) {
    CancellationException failure = new CancellationException();
    AtomicBoolean failing = new AtomicBoolean();
    Comparator<Integer> order =
        (a, b) -> {
          if (failing.get()) {
            throw failure;
          }
          return a.compareTo(b);
        };
    BlockingPQ<Integer> queue = BlockingPQ.comparing(order).build();
    IntStream.range(0, 9).forEach(queue::add);
    failing.set(true);
    CompletableFuture<Integer> future =
        jdk ? CompletableFuture.supplyAsync(queue::poll, Runnable::run) : queue.takeAsync();
    assertFalse(future.isCancelled());
    assertSame(failure, assertThrows(ExecutionException.class, future::get).getCause());
    assertEquals(9, queue.size());
  }

  @Test
  void anElementThatIsPromisedToAThreadGoesToNoLaterFuture() throws Exception {
    BlockingPQ<Integer> queue = Kind.KEYED.ofInts();
    for (int round = 0; round < 3; round++) {
      Threads.Running<Integer> first = Threads.start(queue::take).parked();
      CompletableFuture<Integer> second = queue.takeAsync();
      queue.add(1);
      assertEquals(1, first.get());
      assertFalse(second.isDone());
      queue.add(2);
      assertEquals(2, second.getNow(null));
    }
  }

  @Test
  void aFutureThatHasItsElementKeepsIt() {
    BlockingPQ<Integer> queue = Kind.KEYED.ofInts();
    CompletableFuture<Integer> served = queue.takeAsync();
    queue.add(1);
    assertFalse(served.cancel(false) || served.complete(2));
    assertFalse(served.completeExceptionally(new ArithmeticException()));
    assertEquals(1, served.join());
    assertTrue(queue.takeAsync().complete(2));
    assertTrue(queue.takeAsync().completeExceptionally(new ArithmeticException()));
    CompletableFuture<Integer> forced = queue.takeAsync();
    forced.obtrudeValue(3);
    assertEquals(3, forced.getNow(null));
    forced.obtrudeException(new ArithmeticException());
    assertTrue(forced.isCompletedExceptionally());
    assertSame(forced, forced.completeAsync(() -> 4, Runnable::run));
  }
}
