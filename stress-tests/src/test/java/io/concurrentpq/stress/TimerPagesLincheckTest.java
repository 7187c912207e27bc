package io.concurrentpq.stress;

import static io.concurrentpq.stress.Linearizability.Call.call;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.concurrentpq.blocking.internal.pages.Timer;
import io.concurrentpq.blocking.internal.pages.Timers;
import io.concurrentpq.blocking.internal.timer.Clock;
import io.concurrentpq.stress.Linearizability.Call;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * The scheduler's timers, with no threads of their own. They start in a closed page that one more
 * removal dissolves. The clock stands at a time by which the first two are due, or all of them, so
 * that they leave straight from the page.
 */
class TimerPagesLincheckTest extends LincheckSuite {
  private static final int KNOWN = 5;
  private static final int NOW = 101;
  private static final int OVERDUE = 110;
  private static final int NO_BOUND = 99;
  private static final long OLD_READING = 300;

  @Override
  Linearizability scenarios() {
    Linearizability check = new Linearizability(Actual.class, Model.class);
    for (int capacity : new int[] {NO_BOUND, KNOWN + 1}) {
      int[] ids = {KNOWN};
      check.random(
          8, random -> List.of(call("open", capacity, NOW)), random -> next(random, ids[0]++));
    }
    int[] ids = {KNOWN};
    List<Call> overdue = List.of(call("open", NO_BOUND, OVERDUE));
    check.random(4, random -> overdue, random -> next(random, ids[0]++));
    List<Call> before = List.of(call("open", NO_BOUND, NOW));
    return check
        .scenario(
            overdue,
            List.of(
                List.of(call("poll"), call("poll")),
                List.of(call("move", 1, 50, 904), call("remove", 0))))
        .scenario(
            before,
            List.of(
                List.of(call("poll"), call("poll")),
                List.of(call("remove", 1), call("move", 2, 0, 900))))
        .scenario(
            before,
            List.of(
                List.of(call("move", 3, 50, 901)), List.of(call("remove", 4), call("remove", 3))))
        .scenario(
            before,
            List.of(
                List.of(call("add", 902, 500), call("add", 903, 500)),
                List.of(call("stop"), call("size"))));
  }

  private static Call next(Random random, int fresh) {
    int known = random.nextInt(KNOWN);
    return switch (random.nextInt(12)) {
      case 0 -> call("size");
      case 1 -> call(random.nextBoolean() ? "stop" : "peek");
      case 2, 3 -> call("poll");
      case 4, 5, 6 -> call("remove", known);
      case 7, 8 -> call("move", known, 50 * random.nextInt(3), fresh);
      default -> call("add", fresh, random.nextBoolean() ? 500 : 50 + 10 * random.nextInt(8));
    };
  }

  /** The microseconds keep all times apart. */
  private static long nanos(int millis, int unique) {
    return MILLISECONDS.toNanos(millis) + 1000L * unique;
  }

  private static final class Numbered extends Timer<Integer> {
    final int id;

    Numbered(int id, long time) {
      super(() -> id, time, 0);
      this.id = id;
    }
  }

  public static final class Actual {
    private final Numbered[] known = new Numbered[KNOWN];
    private long now;
    private Timers timers;

    public void open(int capacity, int millis) {
      untrackedFill(capacity, millis);
      Linearizability.instrumentAllOf(this);
    }

    private void untrackedFill(int capacity, int millis) {
      timers = new Timers(new Clock(() -> now), (timer, delay) -> true);
      List<Numbered> others = new ArrayList<>();
      for (int id = 0; id < 257; id++) {
        Numbered timer = new Numbered(id, id < KNOWN ? nanos(100 + id, 0) : nanos(100, 1));
        timers.admit(timer, 0);
        if (id < KNOWN) {
          known[id] = timer;
        } else {
          others.add(timer);
        }
      }
      others.forEach(timers::remove);
      timers.setCapacity(capacity);
      now = nanos(millis, 0) + 500;
    }

    /** Its thread read the clock long ago, so the timer may be due and still go to a page. */
    public boolean add(int id, int millis) {
      return timers.admit(new Numbered(id, nanos(millis, id)), OLD_READING);
    }

    public boolean remove(int id) {
      return timers.remove(known[id]);
    }

    public boolean move(int id, int millis, int unique) {
      // A far move counts as an arrival, and no later add could then have an older reading.
      long reading = millis == 0 ? now : OLD_READING;
      return timers.reschedule(known[id], now - reading + nanos(millis, unique), reading);
    }

    public Integer poll() {
      return timers.timetable.poll() instanceof Numbered timer ? timer.id : null;
    }

    public Integer peek() {
      return timers.timetable.peek() instanceof Numbered timer ? timer.id : null;
    }

    public int size() {
      return timers.size();
    }

    public void stop() {
      timers.stopAccepting();
    }

    public List<Integer> drain() {
      return untrackedDrain();
    }

    private List<Integer> untrackedDrain() {
      now = nanos(10_000, 0);
      return Stream.generate(this::poll).takeWhile(Objects::nonNull).toList();
    }
  }

  public static final class Model {
    private final TreeMap<Long, Integer> byTime = new TreeMap<>();
    private int capacity;
    private long now;

    public void open(int bound, int millis) {
      now = nanos(millis, 0) + 500;
      capacity = bound;
      for (int id = 0; id < KNOWN; id++) {
        byTime.put(nanos(100 + id, 0), id);
      }
    }

    public boolean add(int id, int millis) {
      return byTime.size() < capacity && byTime.put(nanos(millis, id), id) == null;
    }

    public boolean remove(int id) {
      return byTime.values().remove(id);
    }

    public boolean move(int id, int millis, int unique) {
      return remove(id) && byTime.put(now + nanos(millis, unique), id) == null;
    }

    public Integer poll() {
      return byTime.isEmpty() || byTime.firstKey() > now
          ? null
          : byTime.pollFirstEntry().getValue();
    }

    public Integer peek() {
      return byTime.isEmpty() ? null : byTime.firstEntry().getValue();
    }

    public int size() {
      return byTime.size();
    }

    public void stop() {
      capacity = 0;
    }

    public List<Integer> drain() {
      return List.copyOf(byTime.values());
    }
  }
}
