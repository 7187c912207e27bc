package io.concurrentpq.blocking;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.contract.Memory;
import io.concurrentpq.contract.Threads;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.FutureTask;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What programs get away with on the JDK's queue. Where that has an answer, it is tested too. */
class AsPbqTest {

  enum Subject {
    PBQ,
    COMPARING,
    KEYED;

    <E> BlockingQueue<E> of(ToLongFunction<E> key) {
      return this == PBQ
          ? new PriorityBlockingQueue<>(1, Comparator.comparingLong(key))
          : Kind.valueOf(name()).builder(key).build();
    }
  }

  @ParameterizedTest
  @EnumSource
  void threadsThatLieAboutWhoTheyAreGetEveryElement(Subject subject) {
    BlockingQueue<Integer> queue = subject.of(Integer::longValue);
    AtomicIntegerArray seen = new AtomicIntegerArray(40_000);
    Threads.run(
        Threads::impostor,
        4,
        index -> {
          for (int i = index; i < seen.length(); i += 4) {
            queue.put(i);
            assertEquals(1, seen.incrementAndGet(queue.take()));
          }
        });
    queue.add(1);
    Threads.run(Threads::impostor, 1, index -> assertTrue(queue.removeIf(queue::contains)));
    assertTrue(queue.isEmpty());
  }

  @ParameterizedTest
  @EnumSource
  @Tag("heavy")
  void removingTheHeadComparesOnce(Subject subject) {
    AtomicLong equalsCalls = new AtomicLong();
    record Job(int key, AtomicLong calls) {
      @Override
      public boolean equals(Object other) {
        calls.incrementAndGet();
        return other == this;
      }

      @Override
      public int hashCode() {
        return key;
      }
    }
    BlockingQueue<Job> queue = subject.of(Job::key);
    IntStream.range(0, 40_000).forEach(i -> queue.add(new Job(i * 7919 % 20_000, equalsCalls)));
    for (Job head = queue.peek(); head != null; head = queue.peek()) {
      assertTrue(queue.remove(head));
    }
    assertEquals(40_000, equalsCalls.get());
  }

  @ParameterizedTest
  @EnumSource
  @Tag("heavy")
  void aJobGoesToThePredicateOrToTheWorkerButNotBoth(Subject subject) {
    BlockingQueue<Integer> queue = subject.of(Integer::longValue);
    AtomicIntegerArray ends = new AtomicIntegerArray(30_000);
    AtomicBoolean working = new AtomicBoolean(true);
    Threads.run(
        2,
        index -> {
          for (int job = 0; index == 0 && job < ends.length(); job += 100) {
            IntStream.range(job, job + 100).forEach(queue::add);
            Stream.generate(queue::poll).takeWhile(j -> j != null).forEach(ends::incrementAndGet);
          }
          while (index == 1 && working.get()) {
            queue.removeIf(job -> job % 2 == 0 && ends.incrementAndGet(job) > 0);
          }
          working.set(false);
        });
    IntStream.range(0, ends.length()).forEach(job -> assertEquals(1, ends.get(job)));
  }

  @ParameterizedTest
  @EnumSource
  void aPredicateThatThrowsRemovesNothing(Subject subject) {
    BlockingQueue<Integer> queue = subject.of(Integer::longValue);
    queue.addAll(List.of(3, 0, 1, 2));
    assertThrows(ArithmeticException.class, () -> queue.removeIf(job -> 6 / (2 - job) != 7));
    assertEquals(List.of(0, 1, 2, 3), Kind.drain(queue));
  }

  @ParameterizedTest
  @EnumSource
  void aPredicateMayTakeRenewAndPutBack(Kind kind) {
    BlockingPQ<AtomicLong> queue = kind.builder(AtomicLong::get).build();
    IntStream.range(0, 500).forEach(i -> queue.add(new AtomicLong(i)));
    Set<AtomicLong> tested = new HashSet<>();
    assertTrue(
        queue.removeIf(
            job -> {
              assertTrue(tested.add(job));
              long key = job.get();
              if (key % 5 == 1) {
                assertTrue(queue.remove(job));
                job.addAndGet(1000);
                queue.add(job);
              }
              return key % 5 < 2;
            }));
    assertEquals(500, tested.size());
    assertArrayEquals(
        IntStream.range(0, 500)
            .filter(i -> i % 5 > 0)
            .map(i -> i % 5 == 1 ? i + 1000 : i)
            .sorted()
            .toArray(),
        Kind.drain(queue).stream().mapToInt(AtomicLong::intValue).toArray());
  }

  @Test
  void aPredicateThatWaitsLetsOthersIn() throws Exception {
    BlockingPQ<Integer> queue = Kind.KEYED.ofInts(2);
    queue.addAll(List.of(1, 2));
    Threads.Running<Boolean> sweep =
        Threads.start(
                () ->
                    queue.removeIf(
                        job -> {
                          try {
                            return job == 2 && queue.offer(3, 1, TimeUnit.DAYS);
                          } catch (InterruptedException e) {
                            throw new AssertionError(e);
                          }
                        }))
            .parked();
    assertEquals(1, queue.take());
    assertTrue(sweep.get());
    assertEquals(List.of(3), Kind.drain(queue));
  }

  @Test
  void aComparatorMayNotChangeTheQueueEvenDuringRemoveIf() {
    AtomicBoolean meddling = new AtomicBoolean();
    List<BlockingPQ<Integer>> self = new ArrayList<>();
    self.add(
        new BlockingPQ<>(
            1,
            (a, b) -> {
              if (meddling.get()) {
                assertEquals(1, self.get(0).peek());
                self.get(0).clear();
              }
              return a - b;
            }));
    self.get(0).addAll(List.of(1, 2, 3));
    meddling.set(true);
    assertThrows(IllegalStateException.class, () -> self.get(0).removeIf(job -> job == 1));
    assertThrows(IllegalStateException.class, () -> self.get(0).removeIf(self.get(0)::offer));
    meddling.set(false);
    assertEquals(List.of(1, 2, 3), Kind.drain(self.get(0)));
  }

  @Test
  void twoQueuesThatAskEachOtherDoNotDeadlock() {
    List<BlockingPQ<Integer>> queues =
        List.of(new BlockingPQ<>(List.of(1, 2)), new BlockingPQ<>(List.of(3, 4)));
    Threads.run(
        2,
        index -> {
          for (int i = 0; i < 20_000; i++) {
            assertFalse(queues.get(index).removeAll(queues.get(1 - index)));
          }
        });
  }

  @ParameterizedTest
  @EnumSource
  @Tag("heavy")
  void aTicketDoesNotOutliveItsElement(Kind kind) {
    for (boolean tracked : new boolean[] {false, true}) {
      BlockingPQ.Builder<long[]> builder = kind.builder(job -> job[0]);
      BlockingPQ<long[]> queue = (tracked ? builder.distinctBy(job -> job) : builder).build();
      List<WeakReference<long[]>> gone = new ArrayList<>();
      List<Ticket<long[]>> tickets = new ArrayList<>();
      for (int i = 0; i < 40_000; i++) {
        long[] job = {i * 7919L % 40_000};
        tickets.add(queue.enqueue(job));
        if (job[0] < 1000 || job[0] % 3 == 0) {
          gone.add(new WeakReference<>(job));
        }
      }
      IntStream.range(0, 1000).forEach(i -> queue.poll());
      queue.removeIf(job -> job[0] % 3 == 0);
      Memory.assertCollected(gone);
      WeakReference<long[]> last = new WeakReference<>(queue.peekLast());
      queue.clear();
      Memory.assertCollected(List.of(last));
      assertFalse(tickets.stream().anyMatch(Ticket::cancel));
    }
  }

  @Test
  void anOfferThatIsOverriddenDecidesForEveryInsertion() throws Exception {
    for (BlockingQueue<Integer> queue :
        List.<BlockingQueue<Integer>>of(
            new PriorityBlockingQueue<>() {
              @Override
              public boolean offer(Integer job) {
                return !contains(job) && super.offer(job);
              }
            },
            new BlockingPQ<>() {
              @Override
              public boolean offer(Integer job) {
                return !contains(job) && super.offer(job);
              }
            })) {
      assertTrue(queue.add(1));
      assertFalse(queue.add(1));
      assertFalse(queue.offer(1, 1, SECONDS));
      queue.put(1);
      assertFalse(queue.addAll(List.of(1)));
      assertEquals(1, queue.size());
      if (queue instanceof BlockingPQ<Integer> ours) {
        ours.setCapacity(1);
        assertFalse(ours.add(1));
        assertThrows(IllegalStateException.class, () -> ours.add(2));
        Threads.Running<Boolean> putter =
            Threads.start(() -> ours.offer(2, 1, TimeUnit.DAYS)).parked();
        assertEquals(1, ours.take());
        assertTrue(putter.get());
      }
    }
  }

  @Test
  void aTimedOfferMayBeOverriddenToCallPut() throws Exception {
    for (BlockingQueue<Integer> queue :
        List.<BlockingQueue<Integer>>of(
            new PriorityBlockingQueue<>() {
              @Override
              public boolean offer(Integer job, long timeout, TimeUnit unit) {
                put(job);
                return true;
              }
            },
            new BlockingPQ<>() {
              @Override
              public boolean offer(Integer job, long timeout, TimeUnit unit)
                  throws InterruptedException {
                put(job);
                return true;
              }
            })) {
      assertTrue(queue.offer(1, 1, SECONDS));
      assertEquals(1, queue.poll());
      assertNull(queue.poll());
    }
  }

  @ParameterizedTest
  @EnumSource
  @Tag("heavy")
  void anElementChangedInPlaceIsRankedAnewByItsTicket(Kind kind) {
    int size = 20_000;
    BlockingPQ<AtomicLong> queue = kind.builder(AtomicLong::get).build();
    List<AtomicLong> jobs = IntStream.range(0, size).mapToObj(AtomicLong::new).toList();
    List<Ticket<AtomicLong>> tickets = jobs.stream().map(queue::enqueue).toList();
    queue.add(queue.poll());
    for (int i = 1; i < size; i++) {
      jobs.get(i).set(i * 7919L % size);
      assertTrue(tickets.get(i).replace(jobs.get(i)));
    }
    assertArrayEquals(
        IntStream.range(0, size).toArray(),
        Kind.drain(queue).stream().mapToInt(AtomicLong::intValue).toArray());
  }

  @ParameterizedTest
  @EnumSource
  @Tag("heavy")
  void manyElementsChangedInPlaceAreAllKept(Subject subject) {
    BlockingQueue<AtomicLong> queue = subject.of(AtomicLong::get);
    List<AtomicLong> jobs = IntStream.range(0, 40_000).mapToObj(AtomicLong::new).toList();
    for (AtomicLong job : jobs) {
      queue.add(job);
      jobs.get(job.intValue() / 2).set(-job.get() * 7919 % 1000);
    }
    assertEquals(Set.copyOf(jobs), Set.copyOf(Kind.drain(queue)));
  }

  @Test
  @Tag("heavy")
  void aSortedListAgreesWithTheTakesWhenTiesAreFifo() {
    for (Kind kind : List.of(Kind.KEYED, Kind.COMPARING_FIFO)) {
      BlockingPQ<Integer> queue = kind.<Integer>builder(job -> job % 7).build();
      IntStream.range(0, 30_000).forEach(queue::add);
      queue.add(queue.poll());
      assertEquals(queue.toSortedList(), Kind.drain(new BlockingPQ<>(queue)));
      assertEquals(queue.toSortedList(), Kind.drain(queue));
    }
  }

  @ParameterizedTest
  @EnumSource
  void aPredicateMayPollAndIsToldWhenTheQueueIsFull(Kind kind) {
    BlockingPQ<Integer> queue = kind.ofInts(1);
    queue.add(1);
    List<Object> answers = new ArrayList<>();
    queue.removeIf(job -> !answers.addAll(List.of(queue.offer(2), queue.poll(), queue.offer(3))));
    assertEquals(List.of(false, 1, true), answers);
    assertEquals(List.of(3), Kind.drain(queue));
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

  @Test
  void anElementThatASubclassDeclinesStaysOutWhileAnotherThreadFindsNoRoom() throws Exception {
    BlockingPQ<Integer> queue =
        new BlockingPQ<>() {
          @Override
          public boolean offer(Integer job) {
            if (job < 0) {
              Threads.run(1, index -> assertFalse(offer(2)));
              clear();
            }
            return job >= 0 && super.offer(job);
          }
        };
    queue.setCapacity(1);
    queue.add(1);
    assertFalse(queue.add(-1));
    queue.add(1);
    queue.put(-1);
    assertEquals(List.of(), Kind.drain(queue));
  }
}
