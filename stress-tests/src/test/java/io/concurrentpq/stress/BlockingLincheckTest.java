package io.concurrentpq.stress;

import static io.concurrentpq.stress.Linearizability.Call.call;

import io.concurrentpq.blocking.BlockingPQ;
import io.concurrentpq.blocking.Ticket;
import io.concurrentpq.stress.Linearizability.Call;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;

/** The calls of {@link BlockingPQ} that do not wait. An element's tens are its priority. */
class BlockingLincheckTest extends LincheckSuite {
  private static final int CAPACITY = 4;

  @Override
  Linearizability scenarios() {
    Linearizability check = new Linearizability(Actual.class, Model.class);
    for (boolean keyed : new boolean[] {true, false}) {
      check.random(12, random -> List.of(call("open", keyed)), BlockingLincheckTest::next);
    }
    return check;
  }

  private static Call next(Random random) {
    int element = random.nextInt(30);
    return switch (random.nextInt(12)) {
      case 0 -> call("peek");
      case 1 -> call("size");
      case 2 -> call("cancel");
      case 3 -> call("replace", 10 * random.nextInt(3) + 100);
      case 4 -> call("remove", 5);
      case 5 -> call("drainTwo");
      case 6 -> call("sorted");
      case 7, 8 -> call("poll");
      default -> call("offer", element == 5 ? 6 : element);
    };
  }

  private static long priority(int element) {
    return element % 100 / 10;
  }

  public static final class Actual {
    private BlockingPQ<Integer> queue;
    private Ticket<Integer> ticket;

    public void open(boolean keyed) {
      ToLongFunction<Integer> key = BlockingLincheckTest::priority;
      BlockingPQ.Builder<Integer> builder =
          keyed
              ? BlockingPQ.keyedBy(key)
              : BlockingPQ.comparing((a, b) -> Long.compare(priority(a), priority(b)));
      queue = builder.capacity(CAPACITY).fifoTies().build();
      queue.add(5);
      ticket = queue.enqueue(110);
    }

    public boolean offer(int element) {
      return queue.offer(element);
    }

    public Integer poll() {
      return queue.poll();
    }

    public Integer peek() {
      return queue.peek();
    }

    public int size() {
      return queue.size();
    }

    public boolean cancel() {
      return ticket.cancel();
    }

    public boolean replace(int element) {
      return ticket.replace(element);
    }

    public boolean remove(int element) {
      return queue.remove(element);
    }

    public List<Integer> drainTwo() {
      List<Integer> target = new ArrayList<>();
      queue.drainTo(target, 2);
      return target;
    }

    public List<Integer> sorted() {
      return queue.toSortedList();
    }

    public List<Integer> drain() {
      return Stream.generate(queue::poll).takeWhile(Objects::nonNull).toList();
    }
  }

  /** A list kept in order by a stable sort. The ticket's element is the one from 100 up. */
  public static final class Model {
    private final List<Integer> list = new ArrayList<>(List.of(5, 110));

    public void open(boolean keyed) {}

    public boolean offer(int element) {
      boolean added = list.size() < CAPACITY && list.add(element);
      list.sort(Comparator.comparingLong(BlockingLincheckTest::priority));
      return added;
    }

    public Integer poll() {
      return list.isEmpty() ? null : list.remove(0);
    }

    public Integer peek() {
      return list.isEmpty() ? null : list.get(0);
    }

    public int size() {
      return list.size();
    }

    public boolean cancel() {
      return list.removeIf(element -> element >= 100);
    }

    public boolean replace(int element) {
      return cancel() && offer(element);
    }

    public boolean remove(int element) {
      return list.remove((Integer) element);
    }

    public List<Integer> drainTwo() {
      return Stream.of(poll(), poll()).filter(Objects::nonNull).toList();
    }

    public List<Integer> sorted() {
      return List.copyOf(list);
    }

    public List<Integer> drain() {
      return sorted();
    }
  }
}
