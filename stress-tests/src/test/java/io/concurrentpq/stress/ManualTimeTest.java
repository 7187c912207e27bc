package io.concurrentpq.stress;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import io.concurrentpq.blocking.DelayPQ;
import io.concurrentpq.testing.ManualScheduler;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class ManualTimeTest {

  @Test
  void aDelayQueueFollowsTheManualClockEvenWhereItWraps() throws Exception {
    long hour = Duration.ofHours(1).toNanos();
    for (long start : new long[] {0, Long.MAX_VALUE - 3 * hour / 2}) {
      ManualScheduler time = new ManualScheduler();
      time.jump(Duration.ofNanos(start));
      DelayPQ<Long> queue = DelayPQ.<Long>dueAt(due -> due).clock(time::nanoTime).build();
      queue.addAll(List.of(start + 3 * hour, start + hour, start + 2 * hour));
      time.advance(Duration.ofNanos(hour - 1));
      assertNull(queue.poll());
      time.advance(Duration.ofNanos(1));
      assertEquals(start + hour, queue.take());
      assertNull(queue.poll());
      time.jump(Duration.ofHours(2));
      List<Long> rest = new ArrayList<>();
      queue.drainTo(rest);
      assertEquals(List.of(start + 2 * hour, start + 3 * hour), rest);
    }
  }
}
