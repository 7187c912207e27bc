package io.concurrentpq.blocking;

import static io.concurrentpq.blocking.Kind.drain;
import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.contract.Memory;
import io.concurrentpq.contract.Threads;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What people otherwise build round a queue by hand, with its waits and races. */
class OptionsTest {

  private static Threads.Running<Boolean> put(BlockingPQ<Integer> queue, int element) {
    return Threads.start(() -> queue.offer(element, 1, DAYS)).parked();
  }

  private static Throwable failure(Future<?> future) {
    return assertThrows(ExecutionException.class, future::get).getCause();
  }

  @ParameterizedTest
  @EnumSource
  void closingEndsConsumersOnceTheQueueIsEmpty(Kind kind) throws Exception {
    BlockingPQ<Integer> queue = kind.ofInts();
    List<Integer> got = new CopyOnWriteArrayList<>();
    List<Threads.Running<Object>> consumers =
        Stream.generate(
                () ->
                    Threads.<Object>start(
                            () -> {
                              while (true) {
                                got.add(queue.take());
                              }
                            })
                        .parked())
            .limit(3)
            .toList();
    queue.addAll(List.of(1, 2));
    assertFalse(queue.isClosed());
    queue.close();
    consumers.forEach(one -> assertInstanceOf(QueueClosedException.class, failure(one.result())));
    assertEquals(List.of(1, 2), got.stream().sorted().toList());
    assertTrue(queue.isClosed());
    assertNull(queue.poll(1, DAYS));
    assertFalse(queue.offer(1) || queue.offer(1, 1, DAYS));
    assertThrows(QueueClosedException.class, () -> queue.add(1));
    assertThrows(QueueClosedException.class, () -> queue.put(1));
    assertInstanceOf(QueueClosedException.class, failure(queue.takeAsync()));
  }

  @Test
  void closingWakesProducersAndFutures() throws Exception {
    for (BlockingPQ<Integer> queue :
        List.of(
            Kind.KEYED.ofInts(1),
            Kind.KEYED.builder(Integer::longValue).maximumWeight(1, job -> 1).build())) {
      queue.add(1);
      Threads.Running<Boolean> timed = put(queue, 2);
      Threads.Running<Object> patient =
          Threads.start(
                  () -> {
                    queue.put(3);
                    return null;
                  })
              .parked();
      queue.close();
      assertFalse(timed.get());
      assertInstanceOf(QueueClosedException.class, failure(patient.result()));
      assertEquals(1, queue.take());
    }
    BlockingPQ<Integer> queue = Kind.KEYED.ofInts();
    Threads.Running<Integer> taker = Threads.start(() -> queue.poll(1, DAYS)).parked();
    List<CompletableFuture<Integer>> futures = List.of(queue.takeAsync(), queue.takeAsync());
    queue.close();
    assertNull(taker.get());
    futures.forEach(future -> assertInstanceOf(QueueClosedException.class, failure(future)));
  }

  @ParameterizedTest
  @EnumSource
  void keepsTheBestThree(Kind kind) {
    List<Integer> evicted = new ArrayList<>();
    BlockingPQ<Integer> queue =
        kind.builder(Integer::longValue).capacity(3).evicting(evicted::add).build();
    assertEquals(
        List.of(true, true, true, true, false),
        Stream.of(5, 1, 9, 3, 7).map(queue::offer).toList());
    assertEquals(List.of(9), evicted);
    assertEquals(List.of(1, 3, 5), drain(queue));
  }

  @ParameterizedTest
  @EnumSource
  void keepsOneEntryPerId(Kind kind) {
    BlockingPQ<String> queue =
        kind.<String>builder(job -> job.charAt(1)).distinctBy(job -> job.charAt(0)).build();
    assertTrue(Stream.of("a5", "b3", "a1", "a8").allMatch(queue::offer));
    assertEquals(List.of("a1", "b3"), drain(queue));
    assertNull(queue.getById('a'));
    assertThrows(IllegalStateException.class, () -> kind.ofInts().getById(1));
    assertThrows(NullPointerException.class, () -> queue.removeById(null));
  }

  @Test
  @Tag("heavy")
  void idsAreFoundWithoutAScanWhileTheTableGrowsAndShrinks() {
    AtomicInteger comparisons = new AtomicInteger();
    record Id(int number, AtomicInteger calls) {
      @Override
      public boolean equals(Object other) {
        calls.incrementAndGet();
        return other instanceof Id that && that.number == number;
      }

      @Override
      public int hashCode() {
        return number;
      }
    }
    BlockingPQ<Integer> queue =
        Kind.KEYED.builder(Integer::longValue).distinctBy(job -> new Id(job, comparisons)).build();
    long retained =
        Memory.retained(
            () -> {
              IntStream.range(0, 200_000).forEach(queue::add);
              IntStream.range(0, 199_990)
                  .forEach(i -> assertEquals(i, queue.removeById(new Id(i, comparisons))));
              return queue;
            });
    assertEquals(199_990, comparisons.get());
    assertTrue(retained < 100_000, retained + " bytes remain");
  }

  @Test
  void badResultsOfUserCodeAreRefusedByName() {
    BlockingPQ<Integer> queue =
        Kind.KEYED
            .builder(Integer::longValue)
            .maximumWeight(10, job -> job)
            .distinctBy(job -> job == 9 ? null : job % 3, (a, b) -> b == 7 ? null : a + b)
            .build();
    queue.add(1);
    for (int bad : new int[] {-1, 11}) {
      assertTrue(
          assertThrows(IllegalArgumentException.class, () -> queue.offer(bad))
              .getMessage()
              .contains("is " + bad));
    }
    assertThrows(NullPointerException.class, () -> queue.offer(9));
    assertThrows(NullPointerException.class, () -> queue.offer(7));
    assertThrows(IllegalArgumentException.class, () -> queue.offer(4));
    assertThrows(IllegalArgumentException.class, () -> queue.setCapacity(0));
    assertThrows(
        IllegalArgumentException.class, () -> BlockingPQ.keyedBy(e -> 0).maximumWeight(-1, e -> 0));
    assertEquals(List.of(1), drain(queue));
  }

  @ParameterizedTest
  @EnumSource
  void lightProducersDoNotStarveAHeavyOne(Kind kind) throws Exception {
    BlockingPQ<Integer> queue =
        kind.builder(Integer::longValue).maximumWeight(10, job -> job).build();
    assertEquals(List.of(true, false, true), Stream.of(6, 5, 4).map(queue::offer).toList());
    assertTrue(
        assertThrows(IllegalStateException.class, () -> queue.add(1))
            .getMessage()
            .contains("weight 10"));
    Threads.Running<Boolean> heavy = put(queue, 9);
    Threads.Running<Boolean> light = put(queue, 1);
    assertEquals(4, queue.take());
    assertFalse(queue.offer(2, 20, MILLISECONDS));
    assertEquals(6, queue.take());
    assertTrue(heavy.get() && light.get());
    assertEquals(10, queue.weight());
  }

  @Test
  void aHeavyProducerThatGivesUpLetsTheNextIn() throws Exception {
    BlockingPQ<Integer> queue =
        Kind.KEYED.builder(Integer::longValue).maximumWeight(10, job -> job).build();
    queue.add(6);
    Threads.Running<Boolean> heavy = put(queue, 9);
    Threads.Running<Boolean> light = put(queue, 1);
    heavy.thread().interrupt();
    assertInstanceOf(InterruptedException.class, failure(heavy.result()));
    assertTrue(light.get());
  }

  @Test
  void aWaitingProducerGetsInByItsIdOrByEvictingOrByANewCapacity() throws Exception {
    BlockingPQ<Integer> ids =
        Kind.KEYED.builder(Integer::longValue).capacity(1).distinctBy(job -> job % 10).build();
    ids.add(1);
    List<Threads.Running<Boolean>> putters = List.of(put(ids, 22), put(ids, 3), put(ids, 12));
    assertEquals(1, ids.take());
    assertTrue(putters.get(0).get() && putters.get(2).get());
    ids.setCapacity(2);
    assertTrue(putters.get(1).get());
    assertEquals(List.of(3, 12), drain(ids));

    List<Integer> evicted = new CopyOnWriteArrayList<>();
    BlockingPQ<Integer> best =
        Kind.KEYED.builder(Integer::longValue).capacity(1).evicting(evicted::add).build();
    best.add(1);
    putters = List.of(put(best, 9), put(best, 5));
    assertEquals(1, best.take());
    assertTrue(putters.get(0).get() && putters.get(1).get());
    assertEquals(List.of(9), evicted);
  }

  @ParameterizedTest
  @EnumSource
  void aListenerMayThrowBlockOrCallTheQueue(Kind kind) throws Exception {
    List<Integer> evicted = new CopyOnWriteArrayList<>();
    List<BlockingPQ<Integer>> self = new ArrayList<>();
    Semaphore gate = new Semaphore(0);
    Consumer<Integer> listener =
        job -> {
          evicted.add(job);
          gate.acquireUninterruptibly();
          self.get(0).add(0);
          throw new ArithmeticException("" + job);
        };
    self.add(
        kind.builder(Integer::longValue)
            .maximumWeight(3, job -> job == 1 ? 3 : Math.min(job, 1))
            .evicting(listener)
            .build());
    self.get(0).addAll(List.of(7, 8, 9));
    Threads.Running<Boolean> offer = Threads.start(() -> self.get(0).offer(1)).parked();
    assertEquals(1, self.get(0).poll());
    gate.release(3);
    Throwable thrown = failure(offer.result());
    assertEquals(List.of("9", 2), List.of(thrown.getMessage(), thrown.getSuppressed().length));
    assertEquals(List.of(9, 8, 7), evicted);
    assertEquals(List.of(0, 0, 0), drain(self.get(0)));
  }

  @ParameterizedTest
  @EnumSource
  void liveFuturesAreServedInTheOrderOfAsking(Kind kind) {
    BlockingPQ<Integer> queue = kind.ofInts();
    List<CompletableFuture<Integer>> futures =
        Stream.generate(queue::takeAsync).limit(10_000).toList();
    IntStream.range(0, 5_000).forEach(i -> assertTrue(futures.get(2 * i).cancel(false)));
    IntStream.range(0, 5_000).forEach(queue::add);
    IntStream.range(0, 5_000).forEach(i -> assertEquals(i, futures.get(2 * i + 1).getNow(null)));
    assertTrue(queue.isEmpty());
  }

  @Test
  void everyWayToEndAFutureWithdrawsItsTake() throws Exception {
    BlockingPQ<Integer> queue = Kind.KEYED.ofInts();
    assertInstanceOf(TimeoutException.class, failure(queue.takeAsync().orTimeout(1, MILLISECONDS)));
    assertEquals(7, queue.takeAsync().completeOnTimeout(7, 1, MILLISECONDS).get());
    assertEquals(7, queue.takeAsync().completeAsync(() -> 7).get());
    failure(queue.takeAsync().completeAsync(() -> 1 / queue.size()));
    queue.takeAsync().obtrudeValue(7);
    queue.takeAsync().obtrudeException(new ArithmeticException());
    queue.add(1);
    assertEquals(1, queue.poll());
  }

  @Test
  @Tag("heavy")
  void cancelledFuturesLeaveNothingBehind() {
    BlockingPQ<Integer> queue = Kind.KEYED.ofInts();
    long growth =
        Memory.retained(
            () -> IntStream.range(0, 100_000).allMatch(i -> queue.takeAsync().cancel(true)));
    assertTrue(growth < 100_000, growth + " bytes more");
    queue.add(1);
    assertEquals(1, queue.poll());
  }

  @Test
  void aCallbackHoldsNoLockAndFuturesShareTheLineWithThreads() throws Exception {
    BlockingPQ<Integer> queue = Kind.KEYED.ofInts();
    Semaphore gate = new Semaphore(0);
    CompletableFuture<Void> blocked = queue.takeAsync().thenRun(gate::acquireUninterruptibly);
    Threads.Running<Integer> second = Threads.start(queue::take).parked();
    CompletableFuture<Boolean> third = queue.takeAsync().thenApply(job -> queue.add(job + 1));
    Threads.Running<Boolean> producer = Threads.start(() -> queue.add(1)).parked();
    queue.add(2);
    assertEquals(2, second.get());
    queue.add(3);
    assertTrue(third.get());
    assertEquals(4, queue.take());
    gate.release();
    assertTrue(producer.get() && blocked.isDone());
  }

  @ParameterizedTest
  @EnumSource
  @Tag("heavy")
  void eachElementGoesToExactlyOneSideOfARace(Kind kind) {
    int count = 30_000;
    AtomicIntegerArray ends = new AtomicIntegerArray(count);
    BlockingPQ<Integer> queue =
        kind.<Integer>builder(job -> -job).capacity(2).evicting(ends::incrementAndGet).build();
    Threads.run(
        4,
        index -> {
          for (int job = index; index < 2 && job < count; job += 2) {
            try {
              Ticket<Integer> ticket = queue.enqueue(job);
              ends.addAndGet(job, job % 3 == 0 && ticket.cancel() ? 1 : 0);
            } catch (IllegalStateException refused) {
              ends.incrementAndGet(job);
            }
            if (job == count - 1000) {
              queue.close();
            }
          }
          while (index >= 2 && !(queue.isClosed() && queue.isEmpty())) {
            CompletableFuture<Integer> future = queue.takeAsync();
            if (!future.cancel(false) && !future.isCompletedExceptionally()) {
              ends.incrementAndGet(future.get());
            }
          }
        });
    IntStream.range(0, count).forEach(job -> assertEquals(1, ends.get(job), "job " + job));
  }

  @Test
  @Tag("heavy")
  void weightedProducersAndConsumersLoseNoWakeUp() {
    BlockingPQ<Integer> queue =
        Kind.KEYED.builder(Integer::longValue).capacity(3).maximumWeight(10, job -> job).build();
    Threads.run(
        8,
        index -> {
          for (int i = 0; i < 3_000; i++) {
            if (index % 2 == 0) {
              queue.put(i * (index + 1) % 11);
            } else {
              assertTrue(queue.take() <= 10 && queue.weight() <= 10);
            }
          }
        });
    assertEquals(0, queue.weight());
  }

  @ParameterizedTest
  @EnumSource(names = {"KEYED", "COMPARING_FIFO"})
  void anIdThatIsOfferedAgainAtTheSameRankKeepsItsPosition(Kind kind) {
    BlockingPQ<String> queue =
        kind.<String>builder(job -> 7).distinctBy(job -> job.charAt(0), String::concat).build();
    queue.addAll(List.of("a", "h", "b"));
    List<String> taken = new ArrayList<>();
    for (String other : List.of("c", "d", "e")) {
      queue.addAll(List.of(other, "h"));
      taken.add(queue.poll());
    }
    assertEquals(List.of("a", "hhh", "b"), taken);
  }

  @Test
  void everyIdIsFoundWhileItsTableGrowsAndShrinks() {
    BlockingPQ<Long> queue = Kind.KEYED.builder(Long::longValue).distinctBy(job -> job).build();
    // Each two share a hash code.
    List<Long> jobs = new ArrayList<>();
    IntStream.range(0, 1500).forEach(i -> jobs.addAll(List.of(i + 1L, (i + 1L) << 32)));
    for (int round = 0; round < 2; round++) {
      queue.addAll(jobs);
      Collections.shuffle(jobs, new Random(round));
      for (Long job : jobs) {
        assertEquals(job, queue.removeById(job));
        assertNull(queue.getById(job));
      }
      assertTrue(queue.isEmpty());
    }
  }

  @ParameterizedTest
  @EnumSource
  void aReplacementThatEvictsTellsTheListener(Kind kind) {
    List<Integer> evicted = new ArrayList<>();
    BlockingPQ<Integer> queue =
        kind.builder(Integer::longValue)
            .maximumWeight(10, job -> job)
            .evicting(evicted::add)
            .build();
    queue.add(7);
    assertTrue(queue.enqueue(1).replace(4));
    assertEquals(List.of(7), evicted);
  }

  @Test
  void theLastRoomIsKeptForAProducerThatWaitsForWeight() throws Exception {
    BlockingPQ<Integer> queue =
        Kind.KEYED.builder(Integer::longValue).capacity(3).maximumWeight(10, job -> job).build();
    queue.add(6);
    Threads.Running<Boolean> heavy = Threads.start(() -> queue.offer(9, 1, DAYS)).parked();
    assertEquals(List.of(true, false), List.of(queue.offer(0), queue.offer(0)));
    assertTrue(queue.remove(6) && heavy.get());
  }
}
