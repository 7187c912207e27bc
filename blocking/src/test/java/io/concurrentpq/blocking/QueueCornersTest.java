package io.concurrentpq.blocking;

import static io.concurrentpq.blocking.Kind.drain;
import static java.util.concurrent.TimeUnit.DAYS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.contract.Threads;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.Spliterator;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Calls on a {@link BlockingPQ} that take a way of their own. */
class QueueCornersTest {

  @ParameterizedTest
  @EnumSource
  void aCopyOfAQueueWithTicketsHasItsOrderAndNoneOfItsTickets(Kind kind) {
    BlockingPQ<Integer> queue = kind.<Integer>builder(job -> -job).capacity(3).build();
    List<Ticket<Integer>> tickets = List.of(queue.enqueue(1), queue.enqueue(3), queue.enqueue(2));
    BlockingPQ<Integer> copy = new BlockingPQ<>(queue);
    assertTrue(tickets.stream().allMatch(Ticket::cancel) && copy.offer(4));
    assertEquals(List.of(4, 3, 2, 1), drain(copy));
  }

  @ParameterizedTest
  @EnumSource
  void aDrainTargetSeesBothEndsAndGetsNoMoreThanItsShare(Kind kind) {
    BlockingPQ<Integer> queue = kind.ofInts();
    queue.addAll(List.of(2, 4, 1, 3));
    List<Integer> ends =
        new ArrayList<>() {
          @Override
          public boolean add(Integer job) {
            return addAll(List.of(queue.peek(), queue.peekLast()));
          }
        };
    assertEquals(2, queue.drainTo(ends, 2));
    assertEquals(List.of(1, 4, 2, 4), ends);
  }

  @ParameterizedTest
  @EnumSource
  void aPredicateMayPollAndIsToldWhenTheQueueIsFull(Kind kind) {
    BlockingPQ<Integer> queue = kind.ofInts(1);
    queue.add(1);
    List<Object> answers = new ArrayList<>();
    queue.removeIf(job -> !answers.addAll(List.of(queue.offer(2), queue.poll(), queue.offer(3))));
    assertEquals(List.of(false, 1, true), answers);
    assertEquals(List.of(3), drain(queue));
  }

  @ParameterizedTest
  @EnumSource
  void anIteratorRemovesTheVeryElementsThatItGave(Kind kind) {
    BlockingPQ<List<Integer>> queue = kind.<List<Integer>>builder(job -> job.get(0)).build();
    IntStream.range(0, 3000).forEach(i -> queue.add(new ArrayList<>(List.of(i * 7 % 100))));
    List<List<Integer>> kept = new ArrayList<>();
    Random random = new Random(1);
    for (Iterator<List<Integer>> jobs = queue.iterator(); jobs.hasNext(); ) {
      List<Integer> job = jobs.next();
      if (random.nextBoolean()) {
        jobs.remove();
      } else {
        kept.add(job);
      }
    }
    IntStream.range(0, kept.size()).forEach(i -> kept.get(i).add(i));
    assertEquals(kept.size(), queue.size());
    assertTrue(queue.stream().allMatch(job -> job.size() == 2));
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

  @Test
  void aSpliteratorSplitsItsSnapshot() {
    Spliterator<Integer> rest = new BlockingPQ<>(List.of(1, 2, 3, 4)).spliterator();
    assertTrue(rest.hasCharacteristics(Spliterator.SIZED | Spliterator.NONNULL));
    assertEquals(2, rest.trySplit().estimateSize());
    assertEquals(2, rest.estimateSize());
  }

  @Test
  void anUnboundedQueueIgnoresTheUnitAndADrainCounts() throws Exception {
    BlockingPQ<Integer> queue = Kind.KEYED.ofInts();
    assertTrue(queue.offer(1, 1, null));
    assertEquals(1, queue.drainTo(new ArrayList<>()));
    assertThrows(NullPointerException.class, () -> Kind.KEYED.ofInts(1).offer(1, 1, null));
  }

  @Test
  void threadsThatClaimOneIdAreToldApart() throws Exception {
    BlockingPQ<Integer> queue = Kind.KEYED.ofInts();
    queue.add(1);
    List<FutureTask<Integer>> polls = new ArrayList<>();
    Function<Runnable, Thread> twin =
        task ->
            new Thread(task) {
              @Override
              @SuppressWarnings("deprecation")
              public long getId() {
                return 7;
              }
            };
    Predicate<Integer> startsAPoll =
        job -> {
          polls.add(new FutureTask<>(queue::poll));
          Thread other = twin.apply(polls.get(0));
          other.start();
          new Threads.Running<>(other, polls.get(0)).parked();
          return true;
        };
    Threads.run(twin::apply, 1, index -> assertTrue(queue.removeIf(startsAPoll)));
    assertNull(polls.get(0).get());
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
  void theLastPlaceIsKeptForAProducerThatWaitsForWeight() throws Exception {
    BlockingPQ<Integer> queue =
        Kind.KEYED.builder(Integer::longValue).capacity(3).maximumWeight(10, job -> job).build();
    queue.add(6);
    Threads.Running<Boolean> heavy = Threads.start(() -> queue.offer(9, 1, DAYS)).parked();
    assertEquals(List.of(true, false), List.of(queue.offer(0), queue.offer(0)));
    assertTrue(queue.remove(6) && heavy.get());
  }
}
