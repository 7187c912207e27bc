package io.concurrentpq.blocking.internal.timer;

import static java.util.concurrent.TimeUnit.HOURS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;

import io.concurrentpq.blocking.internal.monitor.Monitor;
import io.concurrentpq.contract.Threads;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.junit.jupiter.api.Test;

/** The timetable alone, over an order whose answers the test dictates. */
class TimetableTest {
  private static final long HOUR = HOURS.toNanos(1);

  private final Queue<NextDue<String>> answers = new ConcurrentLinkedQueue<>();
  private final Leader leader = new Leader();
  private final Monitor monitor = new Monitor(() -> this.timetable.takerToWake());
  private final Timetable<String> timetable = new Timetable<>(monitor, new Dictated(), leader);

  private final class Dictated implements DueOrder<String> {
    @Override
    public boolean isEmpty() {
      return false;
    }

    @Override
    public NextDue<String> findNext() {
      return Objects.requireNonNullElse(answers.poll(), NextDue.waitUntil(HOUR, HOUR));
    }

    @Override
    public NextDue<String> findEarliest(boolean undisturbed) {
      return NextDue.of("earliest");
    }
  }

  @Test
  void anUndecidedOrderIsAskedAgainEvenWithNoTimeLeft() throws Exception {
    answers.addAll(List.of(NextDue.undecided(), NextDue.undecided(), NextDue.of("due")));
    assertEquals("due", timetable.take(0));
    answers.addAll(List.of(NextDue.undecided(), NextDue.of("due")));
    assertEquals("due", timetable.poll());
    assertNull(timetable.take(0));
    assertEquals("earliest", timetable.peek());
  }

  @Test
  void theLeaderWakesOnlyForAnEarlierTime() throws Exception {
    Threads.Running<String> taker = Threads.start(() -> timetable.take(Monitor.FOREVER)).parked();
    monitor.lock();
    try {
      answers.add(NextDue.of("due"));
      leader.wakeBy(HOUR);
      assertNull(timetable.takerToWake());
      leader.wakeBy(HOUR - 1);
    } finally {
      monitor.unlock();
    }
    assertEquals("due", taker.get());
    assertFalse(leader.exists());
  }
}
