package io.concurrentpq.blocking;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.Keys;
import io.concurrentpq.contract.Rounds;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Makes seeded calls on queues with every combination of options, and on a sorted list. */
class OptionsModelTest {

  private record Job(int id, int priority, int weight, int number) {}

  /** A queued element of the model, which a ticket follows through replacements. */
  private static final class Slot {
    Job job;
    Ticket<Job> ticket;
  }

  @ParameterizedTest
  @EnumSource
  void someCombinationsFollowTheModelBriefly(Kind kind) throws Exception {
    int first = List.of(Kind.values()).indexOf(kind);
    for (int options = first; options < 64; options += 5) {
      new Run(kind, options).run(700);
    }
  }

  @ParameterizedTest
  @EnumSource
  @Tag("heavy")
  void everyCombinationFollowsTheModel(Kind kind) throws Exception {
    for (int options = 0; options < 64; options++) {
      new Run(kind, options).run(Rounds.of(1_500, 25_000));
    }
  }

  private static final class Run {
    private final Kind kind;
    private final SplittableRandom random;
    private final int scale;
    private final boolean weighted;
    private final boolean evicting;
    private final boolean distinct;
    private final boolean merging;
    private final BlockingPQ<Job> queue;
    private final List<Job> evicted = new ArrayList<>();
    private final Queue<CompletableFuture<Job>> futures = new ArrayDeque<>();
    private final List<Slot> slots = new ArrayList<>();
    private final List<Slot> ticketed = new ArrayList<>();
    private final List<Job> dueEvicted = new ArrayList<>();
    private int capacity;
    private boolean closed;
    private int number;
    private boolean failing;

    Run(Kind kind, int options) {
      this.kind = kind;
      random = new SplittableRandom(options);
      scale = (options & 32) == 0 ? 4 : 150;
      capacity = (options & 1) == 0 ? Integer.MAX_VALUE : scale;
      weighted = (options & 2) != 0;
      evicting = (options & 4) != 0;
      distinct = (options & 24) != 0;
      merging = (options & 16) != 0;
      BlockingPQ.Builder<Job> builder = kind.<Job>builder(job -> risk(key(job))).capacity(capacity);
      if (weighted) {
        builder.maximumWeight(4L * scale, job -> risk(job.weight));
      }
      if (evicting) {
        builder.evicting(evicted::add);
      }
      if (merging) {
        builder.distinctBy(job -> risk(job.id), (queued, offered) -> risk(merge(queued, offered)));
      } else if (distinct) {
        builder.distinctBy(job -> risk(job.id));
      }
      queue = builder.build();
    }

    private <T> T risk(T result) {
      if (failing && random.nextInt(6) == 0) {
        throw new ArithmeticException();
      }
      return result;
    }

    private long key(Job job) {
      return kind.isFifo() ? job.priority : Keys.ofInts(job.priority, job.number);
    }

    private static Job merge(Job queued, Job offered) {
      return new Job(
          queued.id, (queued.priority + offered.priority) / 2, offered.weight, offered.number);
    }

    void run(int steps) throws Exception {
      for (int step = 0; step < steps; step++) {
        failing = futures.isEmpty() && random.nextInt(10) == 0;
        try {
          act(step * 2_500 / steps);
        } catch (ArithmeticException e) {
          assertTrue(failing);
        }
        failing = false;
        while (!futures.isEmpty() && (closed || !slots.isEmpty())) {
          CompletableFuture<Job> served = futures.remove();
          assertEquals(slots.isEmpty(), served.isCompletedExceptionally());
          assertTrue(slots.isEmpty() || slots.remove(0).job.equals(served.getNow(null)));
        }
        assertFalse(futures.stream().anyMatch(CompletableFuture::isDone));
        assertEquals(dueEvicted, evicted);
        dueEvicted.clear();
        evicted.clear();
        assertEquals(slots.size(), queue.size());
        assertEquals(weight(slots), queue.weight());
        if (step % 50 == 0) {
          assertEquals(jobs(slots), queue.toSortedList());
        }
      }
      assertEquals(jobs(slots), Kind.drain(queue));
    }

    /** The queue goes first, so that the model stays as it was if user code throws. */
    private void act(int step) throws Exception {
      Job job =
          new Job(random.nextInt(3 * scale), random.nextInt(scale), random.nextInt(9), number++);
      Slot held = ticketed.isEmpty() ? null : ticketed.get(random.nextInt(ticketed.size()));
      int action = random.nextInt(step / 600 % 2 == 0 ? 60 : 24);
      if (action < 5) {
        Job first = action == 0 ? queue.poll(0, NANOSECONDS) : queue.poll();
        assertEquals(slots.isEmpty() ? null : slots.remove(0).job, first);
      } else if (action == 5) {
        Job last = queue.peekLast();
        assertEquals(slots.isEmpty() ? null : slots.get(slots.size() - 1).job, last);
      } else if (action == 6) {
        Job last = queue.pollLast();
        assertEquals(slots.isEmpty() ? null : slots.remove(slots.size() - 1).job, last);
      } else if (action == 7 && held != null) {
        boolean cancelled = held.ticket.cancel();
        assertEquals(slots.remove(held), cancelled);
        ticketed.remove(held);
      } else if (action < 10 && held != null) {
        Object outcome = outcome(() -> held.ticket.replace(job));
        assertEquals(replace(held, job), outcome);
      } else if (action == 10 && distinct) {
        Slot twin = twin(job);
        assertEquals(twin == null ? null : twin.job, queue.getById(job.id));
        assertEquals(twin == null ? null : twin.job, queue.removeById(job.id));
        slots.remove(twin);
      } else if (action == 11) {
        boolean any = queue.removeIf(other -> other.id % 40 == job.id);
        assertEquals(slots.removeIf(slot -> slot.job.id % 40 == job.id), any);
      } else if (action == 12 && !failing) {
        List<Job> target = new ArrayList<>();
        List<Slot> first = slots.subList(0, queue.drainTo(target, 2));
        assertEquals(jobs(first), target);
        first.clear();
      } else if (action == 13 && !failing) {
        futures.add(queue.takeAsync());
      } else if (action == 14 && !futures.isEmpty()) {
        assertTrue(futures.remove().cancel(false));
      } else if (action == 15 && random.nextInt(10) == 0) {
        capacity = random.nextInt(1, 2 * scale);
        queue.setCapacity(capacity);
      } else if (action == 16 && random.nextInt(40) == 0) {
        queue.clear();
        slots.clear();
      } else if (action == 17 && step > 2_400) {
        queue.close();
        closed = true;
      } else if (action % 3 == 0) {
        enqueue(job);
      } else {
        boolean accepted = action % 3 == 1 ? queue.offer(job) : queue.offer(job, 0, NANOSECONDS);
        assertEquals(offer(job) != null, accepted);
      }
    }

    @SuppressWarnings("unchecked")
    private void enqueue(Job job) throws Exception {
      Object outcome = outcome(() -> queue.enqueue(job));
      Slot slot = offer(job);
      if (slot == null) {
        assertEquals(closed ? QueueClosedException.class : IllegalStateException.class, outcome);
      } else {
        slot.ticket = (Ticket<Job>) outcome;
        ticketed.add(slot);
      }
    }

    private static Object outcome(Callable<?> call) throws Exception {
      try {
        return call.call();
      } catch (IllegalStateException | IllegalArgumentException e) {
        return e.getClass();
      }
    }

    private Object replace(Slot slot, Job job) {
      if (!slots.contains(slot)) {
        return false;
      } else if (closed) {
        return QueueClosedException.class;
      } else if (twin(job) != null && twin(job) != slot) {
        return IllegalArgumentException.class;
      }
      return store(slot, job) == null ? IllegalStateException.class : true;
    }

    private Slot offer(Job job) {
      Slot twin = twin(job);
      if (closed) {
        return null;
      } else if (twin == null) {
        return store(new Slot(), job);
      } else if (merging) {
        Job merged = merge(twin.job, job);
        return store(twin, merged, key(merged) == key(twin.job));
      }
      return key(job) < key(twin.job) ? store(twin, job) : twin;
    }

    private Slot store(Slot slot, Job job) {
      return store(slot, job, false);
    }

    private Slot store(Slot slot, Job job, boolean keepsPosition) {
      int position = slots.indexOf(slot);
      List<Slot> others = new ArrayList<>(slots);
      boolean hasPlace = others.remove(slot);
      List<Job> victims = new ArrayList<>();
      while ((!hasPlace && others.size() >= capacity)
          || (weighted && weight(others) + job.weight > 4L * scale)) {
        if (!evicting || others.isEmpty() || key(others.get(others.size() - 1).job) <= key(job)) {
          return null;
        }
        victims.add(others.remove(others.size() - 1).job);
      }
      dueEvicted.addAll(victims);
      slot.job = job;
      slots.clear();
      slots.addAll(others);
      slots.add(keepsPosition ? position : slots.size(), slot);
      slots.sort(Comparator.comparingLong(other -> key(other.job)));
      return slot;
    }

    private Slot twin(Job job) {
      return slots.stream()
          .filter(slot -> distinct && slot.job.id == job.id)
          .findAny()
          .orElse(null);
    }

    private long weight(List<Slot> some) {
      return weighted ? some.stream().mapToLong(slot -> slot.job.weight).sum() : 0;
    }

    private static List<Job> jobs(List<Slot> some) {
      return some.stream().map(slot -> slot.job).toList();
    }
  }
}
