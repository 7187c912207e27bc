package io.concurrentpq.blocking;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.concurrentpq.Keys;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Makes the same seeded calls on a {@link PriorityBlockingQueue}, and expects the same answers. */
class DifferentialTest {

  private record Job(int priority, int number) {}

  @ParameterizedTest
  @EnumSource
  @Tag("heavy")
  void answersAsPriorityBlockingQueueDoes(Kind kind) {
    for (int seed = 0; seed < 3; seed++) {
      run(kind, new Random(seed));
    }
  }

  private static void run(Kind kind, Random random) {
    // Without FIFO ties the order must be total for the two to agree.
    ToLongFunction<Job> key =
        job -> kind.isFifo() ? job.priority : Keys.ofInts(job.priority, -job.number);
    BlockingPQ<Job> ours = kind.builder(key).build();
    var theirs =
        new PriorityBlockingQueue<>(1, Comparator.comparingLong(key).thenComparingInt(Job::number));
    List<Job> jobs = new ArrayList<>();
    Map<Job, Ticket<Job>> tickets = new HashMap<>();
    for (int step = 0; step < 12_000; step++) {
      Job fresh = new Job(random.nextInt(20), step);
      jobs.add(fresh);
      Job known = jobs.get(Math.max(0, step - random.nextInt(600)));
      Ticket<Job> ticket = tickets.get(known);
      int action = random.nextInt(step / 3000 % 2 == 0 ? 200 : 80);
      int divisor = random.nextInt(20, 200);
      if (action >= 130 || (action >= 60 && action < 70)) {
        tickets.put(fresh, ours.enqueue(fresh));
        theirs.add(fresh);
      } else if (action >= 40 && action < 50 && ticket != null) {
        assertEquals(theirs.remove(known), ticket.cancel());
      } else if (action >= 50 && action < 60 && ticket != null) {
        assertEquals(theirs.remove(known) && theirs.add(fresh), ticket.replace(fresh));
        tickets.put(fresh, tickets.remove(known));
      } else {
        Function<BlockingQueue<Job>, Object> call = call(action, fresh, known, divisor);
        assertEquals(call.apply(theirs), call.apply(ours), "action " + action);
      }
      assertEquals(theirs.size(), ours.size());
    }
    assertEquals(theirs.stream().sorted(theirs.comparator()).toList(), ours.toSortedList());
    assertEquals(Kind.drain(theirs), Kind.drain(ours));
  }

  private static Function<BlockingQueue<Job>, Object> call(
      int action, Job fresh, Job known, int divisor) {
    return switch (action) {
      case 0 -> queue -> queue.removeIf(job -> job.number % divisor == 0);
      case 1 -> queue -> queue.removeAll(List.of(known, fresh));
      case 2 -> queue -> new HashSet<>(Arrays.asList(queue.toArray()));
      case 3 -> queue -> queue.stream().mapToInt(Job::number).sum();
      case 4 -> queue -> removeByIterator(queue, divisor);
      case 5 ->
          queue -> {
            List<Job> target = new ArrayList<>();
            return List.of(queue.drainTo(target, divisor % 9 - 1), target);
          };
      case 6, 7 -> queue -> queue.remove(new Job(known.priority, known.number));
      case 8, 9 -> queue -> List.of(queue.contains(known), queue.remainingCapacity());
      case 10, 11 -> Queue::peek;
      default -> action < 70 ? Queue::poll : queue -> queue.offer(fresh);
    };
  }

  private static int removeByIterator(Queue<Job> queue, int divisor) {
    for (Iterator<Job> jobs = queue.iterator(); jobs.hasNext(); ) {
      if (jobs.next().number % divisor == 1) {
        jobs.remove();
      }
    }
    return queue.size();
  }
}
