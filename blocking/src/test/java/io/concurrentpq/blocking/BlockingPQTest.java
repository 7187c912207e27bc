package io.concurrentpq.blocking;

import static io.concurrentpq.blocking.Kind.drain;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assertions.fail;

import com.sun.management.ThreadMXBean;
import io.concurrentpq.Keys;
import io.concurrentpq.contract.Memory;
import io.concurrentpq.contract.Threads;
import java.lang.management.ManagementFactory;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.Set;
import java.util.Spliterator;
import java.util.TreeSet;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class BlockingPQTest {

  @Test
  @Tag("no-agents")
  void theConstructorsMeanWhatPriorityBlockingQueuesDo() {
    BlockingPQ<Integer> small = new BlockingPQ<>(1);
    small.addAll(List.of(3, 1, 2));
    assertEquals(Integer.MAX_VALUE, small.remainingCapacity());
    assertNull(small.comparator());
    assertEquals(List.of(1, 2, 3), drain(new BlockingPQ<>(small)));
    assertThrows(IllegalArgumentException.class, () -> new BlockingPQ<>(0));
    assertThrows(NullPointerException.class, () -> new BlockingPQ<>(Arrays.asList(1, null)));
    assertThrows(ClassCastException.class, () -> new BlockingPQ<>().add(new Object()));

    Comparator<Integer> reversed = Comparator.reverseOrder();
    for (Collection<Integer> source :
        List.<Collection<Integer>>of(
            new TreeSet<>(reversed),
            new PriorityBlockingQueue<>(1, reversed),
            new BlockingPQ<>(1, reversed),
            new PriorityQueue<>(reversed))) {
      source.addAll(small);
      BlockingPQ<Integer> copy = new BlockingPQ<>(source);
      boolean inherits = !(source instanceof PriorityQueue);
      assertSame(inherits ? reversed : null, copy.comparator());
      assertEquals(inherits ? List.of(3, 2, 1) : List.of(1, 2, 3), drain(copy));
    }
  }

  @ParameterizedTest
  @EnumSource
  @Tag("heavy")
  void eachOfManyCancelsOrARacingTakeWinsOnce(Kind kind) {
    int count = 100_000;
    BlockingPQ<Integer> queue = kind.ofInts();
    List<Ticket<Integer>> tickets = IntStream.range(0, count).mapToObj(queue::enqueue).toList();
    List<Integer> order = new ArrayList<>(IntStream.range(0, count).boxed().toList());
    Collections.shuffle(order, new Random(1));
    AtomicIntegerArray wins = new AtomicIntegerArray(count);
    Threads.run(
        3,
        index ->
            (index == 0
                    ? Stream.generate(queue::poll).takeWhile(Objects::nonNull)
                    : order.stream().filter(i -> tickets.get(i).cancel()))
                .forEach(wins::incrementAndGet));
    IntStream.range(0, count).forEach(i -> assertEquals(1, wins.get(i)));
  }

  @ParameterizedTest
  @EnumSource
  void removalAlsoSiftsUp(Kind kind) {
    BlockingPQ<Integer> queue = kind.ofInts();
    queue.addAll(List.of(26, 38, 33, 54, 69, 64, 21));
    assertTrue(queue.remove(54));
    assertEquals(List.of(21, 26, 33, 38, 64, 69), drain(queue));
  }

  @ParameterizedTest
  @EnumSource
  @Tag("heavy")
  void cancelledWorkIsNotKept(Kind kind) {
    BlockingPQ<long[]> queue = kind.<long[]>builder(job -> job[0]).build();
    queue.add(new long[] {0});
    long growth =
        Memory.retained(
            () ->
                LongStream.rangeClosed(1, 1_000_000)
                    .allMatch(i -> queue.enqueue(new long[] {i}).cancel()));
    assertTrue(growth < 200_000, growth + " bytes more");
    WeakReference<long[]> element = new WeakReference<>(new long[] {1});
    Ticket<long[]> ticket = queue.enqueue(element.get());
    assertTrue(ticket.cancel());
    Memory.assertCollected(List.of(element));
    assertFalse(ticket.cancel());
    assertEquals(1, queue.size());
  }

  @ParameterizedTest
  @EnumSource(names = {"COMPARING_FIFO", "KEYED_FIFO"})
  @Tag("heavy")
  void fifoTiesKeepEachProducersOrder(Kind kind) {
    BlockingPQ<int[]> queue = kind.<int[]>builder(job -> 7).build();
    Threads.run(
        5,
        index -> {
          int[] next = new int[4];
          for (int i = 0; i < (index < 4 ? 10_000 : 40_000); i++) {
            if (index < 4) {
              queue.put(new int[] {index, i});
            } else {
              int[] job = queue.take();
              assertEquals(next[job[0]]++, job[1]);
            }
          }
        });
  }

  @ParameterizedTest
  @EnumSource
  void tiesAreAllKept(Kind kind) {
    BlockingPQ<Integer> queue = kind.<Integer>builder(job -> 7).build();
    List<Integer> jobs = IntStream.rangeClosed(0, 1000).mapToObj(i -> i % 1000).toList();
    queue.addAll(jobs);
    List<Integer> out = drain(queue);
    assertEquals(jobs.stream().sorted().toList(), out.stream().sorted().toList());
    assertTrue(!kind.isFifo() || jobs.equals(out));
  }

  @ParameterizedTest
  @EnumSource
  void theSortedListRemovesNothing(Kind kind) {
    BlockingPQ<Integer> queue = kind.ofInts();
    queue.addAll(List.of(6, 1, 3, 2, 4));
    assertEquals(List.of(1, 2, 3, 4, 6), queue.toSortedList());
    assertEquals(List.of(1, 2, 3, 4, 6), drain(queue));
  }

  @ParameterizedTest
  @EnumSource
  void aQueuedRequestCanTurnUrgentUntilItLeaves(Kind kind) {
    BlockingPQ<String> queue = kind.<String>builder(job -> job.charAt(1)).capacity(3).build();
    Ticket<String> a = queue.enqueue("A5");
    queue.addAll(List.of("B3", "C4"));
    assertTrue(a.replace("A1"));
    assertEquals(List.of("A1", "B3", "C4"), drain(queue));
    assertFalse(a.replace("A0"));
    assertFalse(a.cancel());
    assertTrue(queue.isEmpty());
  }

  @ParameterizedTest
  @EnumSource
  void aPriorityChangedInPlaceLosesNothing(Kind kind) {
    BlockingPQ<AtomicLong> queue = kind.builder(AtomicLong::get).build();
    List<AtomicLong> jobs = List.of(new AtomicLong(1), new AtomicLong(2), new AtomicLong(3));
    queue.addAll(jobs);
    jobs.get(0).set(9);
    List<AtomicLong> out = drain(queue);
    assertEquals(Set.copyOf(jobs), Set.copyOf(out));
    assertTrue(!kind.isKeyed() || jobs.equals(out));
  }

  @ParameterizedTest
  @EnumSource
  @Tag("heavy")
  void memoryFallsBackFromItsPeak(Kind kind) {
    long retained =
        Memory.retained(
            () -> {
              BlockingPQ<Integer> queue = kind.ofInts();
              IntStream.range(0, 1_000_000).forEach(queue::add);
              assertEquals(999_990, queue.drainTo(new ArrayList<>(), 999_990));
              return queue;
            });
    assertTrue(retained < 200_000, retained + " bytes remain");
  }

  @ParameterizedTest
  @EnumSource
  @Tag("heavy")
  void storageDoesNotThrashAtAnySize(Kind kind) {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    BlockingPQ<Integer> queue = kind.ofInts();
    long before = threads.getCurrentThreadAllocatedBytes();
    // Up to 20,000 and down again, going to and fro at every size on the way.
    for (int step = 0; step < 40_000; step++) {
      int allocatingPairs = 0;
      long seen = threads.getCurrentThreadAllocatedBytes();
      for (int i = 0; i < 20; i++) {
        queue.add(1);
        queue.poll();
        long now = threads.getCurrentThreadAllocatedBytes();
        allocatingPairs += now > seen ? 1 : 0;
        seen = now;
      }
      if (allocatingPairs >= 10) {
        fail(allocatingPairs + " pairs of 20 allocated at size " + queue.size());
      }
      assertTrue(step < 20_000 ? queue.add(1) : queue.poll() != null);
    }
    // This kind outgrows its front once, by random pivots: 3.3 MB in all, give or take 0.35.
    long limit = kind == Kind.COMPARING_FIFO ? 7_000_000 : 4_000_000;
    long allocated = threads.getCurrentThreadAllocatedBytes() - before;
    assertTrue(allocated < limit, allocated + " bytes");
  }

  @ParameterizedTest
  @EnumSource
  void userCodeThatThrowsAtAnyPointChangesNothing(Kind kind) {
    AtomicInteger fuse = new AtomicInteger(-1);
    ToLongFunction<Integer> key =
        job -> {
          if (fuse.decrementAndGet() == 0) {
            throw new ArithmeticException();
          }
          return job;
        };
    List<BiConsumer<BlockingPQ<Integer>, Ticket<Integer>>> calls =
        List.of(
            (q, t) -> q.poll(),
            (q, t) -> q.add(-1),
            (q, t) -> q.remove(2),
            (q, t) -> t.cancel(),
            (q, t) -> t.replace(99),
            (q, t) -> t.replace(-1),
            (q, t) -> q.removeIf(job -> job % 3 == 0));
    int thrown = 0;
    // The last has drained so far that its next removal shrinks the storage.
    for (int[] sizeAndGone : new int[][] {{3, 0}, {40, 0}, {15, 100}}) {
      int size = sizeAndGone[0];
      List<Integer> jobs = IntStream.rangeClosed(1, size).boxed().toList();
      for (var call : calls) {
        for (int length = 1; length < 60; length++) {
          BlockingPQ<Integer> queue = kind.builder(key).build();
          List<Ticket<Integer>> tickets = jobs.stream().map(queue::enqueue).toList();
          IntStream.range(0, sizeAndGone[1]).forEach(job -> queue.add(0));
          IntStream.range(0, sizeAndGone[1]).forEach(job -> queue.poll());
          fuse.set(length);
          try {
            call.accept(queue, tickets.get(1));
            fuse.set(-1);
          } catch (ArithmeticException expected) {
            thrown++;
            assertTrue(tickets.get(size - 1).cancel());
            assertEquals(jobs.subList(0, size - 1), drain(queue));
          }
        }
      }
    }
    assertTrue(thrown >= 4, thrown + " thrown");
  }

  @Test
  void aComparatorQueueIteratesFromItsHead() {
    BlockingPQ<Integer> queue = new BlockingPQ<>(List.of(5, 3, 9, 1, 7));
    for (int head = 1; head <= 9; head += 2) {
      assertEquals(List.of(head, head), List.of(queue.iterator().next(), queue.toArray()[0]));
      queue.remove();
    }
  }

  @ParameterizedTest
  @EnumSource
  void aDrainTargetThatThrowsLosesNothing(Kind kind) {
    BlockingPQ<Integer> queue = kind.ofInts();
    queue.addAll(List.of(3, 1, 2));
    BlockingQueue<Integer> target = new ArrayBlockingQueue<>(1);
    assertThrows(IllegalStateException.class, () -> queue.drainTo(target));
    assertThrows(IllegalArgumentException.class, () -> queue.drainTo(queue));
    assertEquals(List.of(1), drain(target));
    assertEquals(List.of(2, 3), drain(queue));
  }

  @ParameterizedTest
  @EnumSource
  void calledCodeMayReadTheQueueButNotChangeIt(Kind kind) {
    BlockingPQ<Integer> queue = kind.ofInts();
    queue.addAll(List.of(1, 2, 3));
    List<Integer> meddler =
        new ArrayList<>() {
          @Override
          public boolean add(Integer job) {
            assertEquals(List.of(job, 4 - job), List.of(queue.peek(), queue.size()));
            return job == 1 || queue.add(0);
          }
        };
    assertThrows(IllegalStateException.class, () -> queue.drainTo(meddler));
    assertTrue(queue.removeIf(job -> queue.contains(job + 1)));
    assertEquals(List.of(3), drain(queue));
  }

  @ParameterizedTest
  @EnumSource
  @Tag("heavy")
  void aSoleConsumerThatSawAnElementGetsOne(Kind kind) {
    BlockingPQ<Integer> queue = kind.ofInts();
    Threads.run(
        2,
        index -> {
          for (int i = 0; i < 20_000; i++) {
            if (index == 0) {
              queue.add(i);
            } else {
              Threads.await(() -> !queue.isEmpty());
              assertNotNull(queue.poll());
            }
          }
        });
  }

  @Test
  void doublesKeepTheirOrder() {
    List<Double> ordered =
        List.of(
            Double.NEGATIVE_INFINITY, -1.0, -0.0, 0.0, 1.0, Double.POSITIVE_INFINITY, Double.NaN);
    BlockingPQ<Double> queue = BlockingPQ.<Double>keyedBy(Keys::ofDouble).build();
    IntStream.of(6, 3, 2, 0, 5, 1, 4).forEach(i -> queue.add(ordered.get(i)));
    assertEquals(ordered, drain(queue));
  }

  @Test
  void aStreamBindsLateAndAnIteratorEarly() {
    BlockingPQ<Integer> queue = new BlockingPQ<>(List.of(1));
    Stream<Integer> stream = queue.stream();
    Iterator<Integer> iterator = queue.iterator();
    queue.add(2);
    assertEquals(List.of(1, 2), stream.sorted().toList());
    assertEquals(1, iterator.next());
    assertFalse(iterator.hasNext());
    assertEquals(
        new PriorityBlockingQueue<>().spliterator().characteristics(),
        queue.spliterator().characteristics());
  }

  @ParameterizedTest
  @EnumSource
  void aCopyOfAQueueWithTicketsHasItsOrderAndNoneOfItsTickets(Kind kind) {
    BlockingPQ<Integer> queue = kind.<Integer>builder(job -> -job).capacity(3).build();
    List<Ticket<Integer>> tickets = List.of(queue.enqueue(1), queue.enqueue(3), queue.enqueue(2));
    BlockingPQ<Integer> copy = new BlockingPQ<>(queue);
    assertTrue(tickets.stream().allMatch(Ticket::cancel) && copy.offer(4));
    assertEquals(List.of(4, 3, 2, 1), Kind.drain(copy));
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
  void aSpliteratorSplitsItsSnapshot() {
    Spliterator<Integer> rest = new BlockingPQ<>(List.of(1, 2, 3, 4)).spliterator();
    assertTrue(rest.hasCharacteristics(Spliterator.SIZED | Spliterator.NONNULL));
    assertEquals(2, rest.trySplit().estimateSize());
    assertEquals(2, rest.estimateSize());
  }
}
