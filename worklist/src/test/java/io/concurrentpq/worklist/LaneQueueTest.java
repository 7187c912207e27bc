package io.concurrentpq.worklist;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.contract.Threads;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LaneQueueTest {

  @Test
  void servesLanesInOrderAndEachFirstInFirstOut() {
    LaneQueue<String> queue = new LaneQueue<>(3, 2);
    Stream.of("2a", "1a", "2b", "0a", "1b")
        .forEach(job -> assertTrue(queue.offer(job.charAt(0) - '0', job)));
    assertFalse(queue.offer(2, "2c"));
    assertThrows(IllegalArgumentException.class, () -> queue.offer(3, "3a"));
    assertEquals(5, queue.size());
    assertEquals("0a", queue.peek());
    assertEquals(
        List.of("0a", "1a", "1b", "2a", "2b"),
        Stream.generate(queue::poll).takeWhile(Objects::nonNull).toList());
    assertTrue(queue.isEmpty());
  }

  @Test
  void racingPollsTakeEachElementOnceAndNeverGoBackALane() {
    LaneQueue<Integer> queue = new LaneQueue<>(4, 10_000);
    Threads.run(
        8,
        index ->
            IntStream.range(0, 5_000)
                .forEach(i -> assertTrue(queue.offer(i % 4, index * 5_000 + i))));
    Set<Integer> seen = ConcurrentHashMap.newKeySet();
    Threads.run(
        8,
        index -> {
          int lane = 0;
          for (int i = 0; i < 5_000; i++) {
            int element = queue.poll();
            assertTrue(seen.add(element) && element % 4 >= lane);
            lane = element % 4;
          }
        });
    assertNull(queue.poll());
  }
}
