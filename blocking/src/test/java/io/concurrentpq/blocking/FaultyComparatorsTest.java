package io.concurrentpq.blocking;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.DelayQueue;
import java.util.concurrent.Delayed;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Under a comparator that breaks its contract, nothing is lost and no call does much work. */
@Tag("heavy")
class FaultyComparatorsTest {

  /** Just over what one tournament holds, so that the longest possible leaf is split. */
  private static final int SIZE = 16_500;

  private final SplittableRandom random = new SplittableRandom(1);
  private Fault fault;
  private long comparisons;
  private long comparisonsBefore;
  private long ticks;
  private Job lastLeft;

  enum Fault {
    TIES_BEFORE,
    TIES_AFTER,
    TIES_AT_RANDOM,
    READS_THE_CLOCK,
    OVERFLOWS,
    RANDOM,
    ALWAYS_BEFORE,
    ALWAYS_AFTER,
    /** These two undo a split that asks each way round in turn. */
    ALTERNATES,
    FAVOURS_THE_LAST_ONE_SEEN;

    boolean concernsOnlyTies() {
      return compareTo(READS_THE_CLOCK) <= 0;
    }

    int mostComparisonsInACall() {
      return (compareTo(ALTERNATES) < 0 ? 10 : 40) * SIZE;
    }
  }

  private final class Job implements Delayed {
    final int number;
    final int key;

    Job(int number) {
      this.number = number;
      key = fault == Fault.OVERFLOWS ? random.nextInt() : number % 100 == 0 ? random.nextInt(3) : 1;
    }

    /** Every job is overdue, and each reading of the clock is later than the last. */
    @Override
    public long getDelay(TimeUnit unit) {
      return Long.MIN_VALUE / 2 + key * 1000L - ticks++;
    }

    @Override
    public int compareTo(Delayed delayed) {
      Job other = (Job) delayed;
      assertTrue(++comparisons - comparisonsBefore < fault.mostComparisonsInACall());
      Job seen = lastLeft;
      lastLeft = this;
      return switch (fault) {
        case TIES_BEFORE -> key <= other.key ? -1 : 1;
        case TIES_AFTER -> key < other.key ? -1 : 1;
        case TIES_AT_RANDOM -> key == other.key ? random.nextInt(-1, 2) : key - other.key;
        case READS_THE_CLOCK -> Long.compare(getDelay(NANOSECONDS), other.getDelay(NANOSECONDS));
        case OVERFLOWS -> key - other.key;
        case RANDOM -> random.nextInt();
        case ALWAYS_BEFORE -> Integer.MIN_VALUE;
        case ALWAYS_AFTER -> Integer.MAX_VALUE;
        case ALTERNATES -> comparisons % 2 == 0 ? -1 : 1;
        case FAVOURS_THE_LAST_ONE_SEEN -> other == seen ? 1 : -1;
      };
    }
  }

  private <T> T call(Supplier<T> call) {
    comparisonsBefore = comparisons;
    return call.get();
  }

  @ParameterizedTest
  @EnumSource
  void everyElementComesOutAsFromTheJdksQueues(Fault kind) {
    fault = kind;
    for (BlockingQueue<Job> queue :
        List.<BlockingQueue<Job>>of(
            new PriorityBlockingQueue<>(),
            new DelayQueue<>(),
            new BlockingPQ<>(),
            new DelayPQ<>())) {
      comparisons = 0;
      IntStream.range(0, SIZE).forEach(i -> call(() -> queue.add(new Job(i))));
      List<Job> out = IntStream.range(0, SIZE).mapToObj(i -> call(queue::poll)).toList();
      assertEachOnce(out);
      assertTrue(comparisons < 100L * SIZE, comparisons + " comparisons");
      for (int i = 1; i < SIZE && fault.concernsOnlyTies(); i++) {
        assertTrue(out.get(i - 1).key <= out.get(i).key, "only ties may be out of order");
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void ticketsEvictionAndBothEndsLoseNothing(Fault kind) {
    fault = kind;
    List<Job> out = new ArrayList<>();
    BlockingPQ<Job> queue =
        BlockingPQ.<Job>comparing(Job::compareTo).capacity(SIZE / 2).evicting(out::add).build();
    List<Job> jobs = IntStream.range(0, SIZE).mapToObj(Job::new).toList();
    List<Ticket<Job>> tickets =
        jobs.subList(0, SIZE / 2).stream().map(job -> call(() -> queue.enqueue(job))).toList();
    assertEquals(SIZE / 2, call(queue::toSortedList).size());
    for (Job job : jobs.subList(SIZE / 2, SIZE)) {
      if (!call(() -> queue.offer(job))) {
        out.add(job);
      }
    }
    call(() -> queue.removeIf(job -> job.number % 7 == 0 && out.add(job)));
    for (Job job : jobs.subList(0, SIZE / 4)) {
      Ticket<Job> ticket = tickets.get(job.number);
      if (job.number % 2 == 0) {
        call(() -> ticket.replace(job));
      } else if (call(ticket::cancel)) {
        out.add(job);
      }
    }
    while (!queue.isEmpty()) {
      out.add(call(out.size() % 2 == 0 ? queue::poll : queue::pollLast));
    }
    assertEachOnce(out);
  }

  private static void assertEachOnce(List<Job> jobs) {
    assertEquals(SIZE, jobs.size());
    assertEquals(SIZE, jobs.stream().mapToInt(job -> job.number).distinct().count());
  }
}
