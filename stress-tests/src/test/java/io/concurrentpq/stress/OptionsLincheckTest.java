package io.concurrentpq.stress;

import static io.concurrentpq.stress.Linearizability.Call.call;

import io.concurrentpq.blocking.BlockingPQ;
import io.concurrentpq.blocking.Ticket;
import io.concurrentpq.stress.Linearizability.Call;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicIntegerArray;

/** Eviction, ids and closing, on a queue of two. An element's last digit is its id. */
class OptionsLincheckTest extends LincheckSuite {
  private static final int TICKETED = 59;

  @Override
  Linearizability scenarios() {
    Linearizability check = new Linearizability(Actual.class, Model.class);
    for (boolean keyed : new boolean[] {true, false}) {
      check.random(8, random -> List.of(call("open", keyed)), OptionsLincheckTest::next);
    }
    return check
        .scenario(
            List.of(call("open", true)),
            List.of(List.of(call("offer", 22)), List.of(call("cancel"))))
        .scenario(
            List.of(call("open", false)),
            List.of(List.of(call("offer", 1)), List.of(call("close"), call("poll"))));
  }

  private static Call next(Random random) {
    return switch (random.nextInt(12)) {
      case 0 -> call("close");
      case 1 -> call("cancel");
      case 2 -> call("getById", random.nextInt(3));
      case 3 -> call("removeById", random.nextInt(3));
      case 4 -> call("pollLast");
      case 5 -> call("poll");
      default -> call("offer", 10 * random.nextInt(8) + random.nextInt(3));
    };
  }

  public static final class Actual {
    /** By element. The listener runs outside the lock, so this is read only at the end. */
    private final AtomicIntegerArray evicted = new AtomicIntegerArray(80);

    private BlockingPQ<Integer> queue;
    private Ticket<Integer> ticket;

    public void open(boolean keyed) {
      BlockingPQ.Builder<Integer> builder =
          keyed ? BlockingPQ.keyedBy(job -> job) : BlockingPQ.comparing((a, b) -> a - b);
      queue =
          builder
              .capacity(2)
              .evicting(evicted::incrementAndGet)
              .distinctBy(job -> job % 10)
              .build();
      queue.add(31);
      ticket = queue.enqueue(TICKETED);
    }

    public boolean offer(int element) {
      return queue.offer(element);
    }

    public Integer poll() {
      return queue.poll();
    }

    public Integer pollLast() {
      return queue.pollLast();
    }

    public Integer getById(int id) {
      return queue.getById(id);
    }

    public Integer removeById(int id) {
      return queue.removeById(id);
    }

    public boolean cancel() {
      return ticket.cancel();
    }

    public void close() {
      queue.close();
    }

    public String drain() {
      return untrackedDrain();
    }

    private String untrackedDrain() {
      return queue.toSortedList() + " " + evicted;
    }
  }

  public static final class Model {
    private final int[] evicted = new int[80];
    private final List<Integer> list = new ArrayList<>(List.of(31, TICKETED));
    private boolean closed;

    public void open(boolean keyed) {}

    public boolean offer(int element) {
      Integer twin = getById(element % 10);
      if (closed || (twin == null && list.size() == 2 && list.get(1) < element)) {
        return false;
      }
      list.remove(twin);
      list.add(twin == null ? element : Math.min(twin, element));
      list.sort(null);
      if (list.size() > 2) {
        evicted[pollLast()]++;
      }
      return true;
    }

    public Integer poll() {
      return list.isEmpty() ? null : list.remove(0);
    }

    public Integer pollLast() {
      return list.isEmpty() ? null : list.remove(list.size() - 1);
    }

    public Integer getById(int id) {
      return list.stream().filter(job -> job % 10 == id).findAny().orElse(null);
    }

    public Integer removeById(int id) {
      Integer found = getById(id);
      list.remove(found);
      return found;
    }

    public boolean cancel() {
      return list.remove((Integer) TICKETED);
    }

    public void close() {
      closed = true;
    }

    public String drain() {
      return list + " " + Arrays.toString(evicted);
    }
  }
}
