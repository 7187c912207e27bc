package io.concurrentpq.blocking;

import static java.util.concurrent.TimeUnit.DAYS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.contract.Threads;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a full, evicting queue spends on those that cannot get in. */
class EvictionCostTest {
  private static final int SIZE = 120_000;
  private static final int PRODUCERS = 100;

  private record Job(long key, long weight) {}

  private final AtomicInteger evicted = new AtomicInteger();
  private long comparisons;

  private BlockingPQ.Builder<Job> evicting(Kind kind) {
    return kind.builder(Job::key).evicting(job -> evicted.incrementAndGet());
  }

  @Test
  @Tag("heavy")
  void aRefusalComparesLittleWhetherWeightOrPlacesAreShort() {
    BlockingPQ<Job> queue =
        BlockingPQ.<Job>comparing(
                (a, b) -> {
                  comparisons++;
                  return Long.compare(a.key, b.key);
                })
            .evicting(job -> evicted.incrementAndGet())
            .maximumWeight(SIZE, Job::weight)
            .build();
    IntStream.range(0, SIZE).forEach(i -> queue.add(new Job(i * 7919L % SIZE, 1)));
    assertCheaplyRefused(() -> queue.offer(new Job(9, SIZE - 9)));
    Ticket<Job> ticket = queue.enqueue(new Job(SIZE / 2, 100));
    assertCheaplyRefused(() -> replaces(ticket, new Job(9, SIZE - 9)));
    queue.setCapacity(10);
    assertCheaplyRefused(() -> queue.offer(new Job(9, 0)));
    assertEquals(100, evicted.get());
  }

  private void assertCheaplyRefused(BooleanSupplier insertion) {
    comparisons = 0;
    assertFalse(insertion.getAsBoolean());
    assertTrue(comparisons < SIZE / 2, comparisons + " comparisons");
  }

  private static boolean replaces(Ticket<Job> ticket, Job job) {
    try {
      return ticket.replace(job);
    } catch (IllegalStateException full) {
      return false;
    }
  }

  @ParameterizedTest
  @EnumSource
  void anOfferGetsInExactlyIfEnoughRanksAfterIt(Kind kind) {
    int size = 5_000;
    BlockingPQ<Job> queue = evicting(kind).maximumWeight(size, Job::weight).build();
    IntStream.range(1, size).forEach(i -> queue.add(new Job(i * 7919L % size, 1)));
    Ticket<Job> ticket = queue.enqueue(new Job(1000, 1));
    assertFalse(queue.offer(new Job(3999, 1001)));
    assertTrue(queue.offer(new Job(3999, 1000)));
    assertFalse(replaces(ticket, new Job(9, size - 8)));
    assertTrue(replaces(ticket, new Job(9, size - 9)));
    assertEquals(List.of(10, size - 9), List.of(queue.size(), evicted.get()));
  }

  @ParameterizedTest
  @ValueSource(strings = {"equal", "falling", "shuffled", "heavy"})
  void aTakeWakesOnlyProducersThatGetIn(String shape) throws Exception {
    for (Kind kind : List.of(Kind.KEYED, Kind.COMPARING)) {
      BlockingPQ.Builder<Job> builder = evicting(kind);
      BlockingPQ<Job> queue =
          (shape.equals("heavy") ? builder.maximumWeight(50, Job::weight) : builder.capacity(50))
              .build();
      IntStream.range(0, 50).forEach(i -> queue.add(new Job(0, 1)));
      List<Threads.Running<Boolean>> producers = new ArrayList<>();
      for (int i = 0; i < PRODUCERS; i++) {
        Job job =
            switch (shape) {
              case "equal" -> new Job(1, 1);
              case "falling" -> new Job(PRODUCERS - i, 1);
              case "shuffled" -> new Job(1 + (50 + i * 37) % PRODUCERS, 1);
              default -> i < 10 ? new Job(9, 1) : new Job(5, 40);
            };
        producers.add(Threads.start(() -> queue.offer(job, 1, DAYS)).parked());
      }
      List<Long> each = producers.stream().map(EvictionCostTest::sleeps).toList();
      for (int take = 0; take < 10; take++) {
        queue.poll();
        Threads.await(() -> queue.size() == 50);
      }
      long inVain = 0;
      for (int i = 0; i < PRODUCERS; i++) {
        inVain += sleeps(producers.get(i)) > each.get(i) ? 1 : 0;
      }
      queue.close();
      int admitted = 0;
      for (Threads.Running<Boolean> producer : producers) {
        admitted += producer.get() ? 1 : 0;
      }
      assertTrue(admitted >= 10 && admitted <= 20, admitted + " got in");
      assertTrue(inVain <= 10, inVain + " were woken and slept again");
    }
  }

  /** Whoever is left waiting in a queue at rest must be one that cannot get in. */
  @ParameterizedTest
  @EnumSource
  void noProducerThatCanGetInIsLeftWaiting(Kind kind) throws Exception {
    SplittableRandom random = new SplittableRandom(kind.name().hashCode());
    for (int round = 0; round < 12; round++) {
      BlockingPQ.Builder<Job> builder = evicting(kind).capacity(3);
      boolean ids = round % 2 == 0;
      BlockingPQ<Job> queue = (ids ? builder.distinctBy(Job::weight) : builder).build();
      Map<Threads.Running<Boolean>, Job> producers = new HashMap<>();
      for (int step = 0; step < 25; step++) {
        if (random.nextInt(3) == 0) {
          queue.poll();
        } else {
          Job job = new Job(step + random.nextInt(8), random.nextInt(6));
          producers.put(Threads.start(() -> queue.offer(job, 1, DAYS)), job);
        }
        Threads.await(
            () -> {
              producers.keySet().removeIf(producer -> producer.result().isDone());
              List<Job> queued = queue.toSortedList();
              return producers.values().stream().noneMatch(job -> canGetIn(job, queued, ids));
            });
      }
      queue.close();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"take", "raise"})
  void aProducerEvictsOnceAnOverfullQueueHasVictimsEnough(String relief) throws Exception {
    BlockingPQ<Job> queue = evicting(Kind.KEYED).build();
    IntStream.of(1, 2, 3, 8).forEach(key -> queue.add(new Job(key, 1)));
    queue.setCapacity(3);
    Threads.Running<Boolean> hopeless =
        Threads.start(() -> queue.offer(new Job(9, 1), 1, DAYS)).parked();
    Threads.Running<Boolean> better =
        Threads.start(() -> queue.offer(new Job(5, 1), 1, DAYS)).parked();
    if (relief.equals("take")) {
      queue.poll();
    } else {
      queue.setCapacity(4);
    }
    assertTrue(better.get());
    assertEquals(1, evicted.get());
    queue.close();
    assertFalse(hopeless.get());
  }

  private static boolean canGetIn(Job job, List<Job> queued, boolean ids) {
    return queued.size() < 3
        || job.key < queued.get(2).key
        || (ids && queued.stream().anyMatch(twin -> twin.weight == job.weight));
  }

  /** A thread that has ended counts for nothing. */
  @SuppressWarnings("deprecation") // threadId() is newer than Java 17
  private static long sleeps(Threads.Running<?> producer) {
    var info = ManagementFactory.getThreadMXBean().getThreadInfo(producer.thread().getId());
    return info == null ? 0 : info.getWaitedCount();
  }
}
