package io.concurrentpq.testing;

import static java.time.Duration.ZERO;
import static java.time.Duration.ofSeconds;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.Test;

/** Tasks that call {@link ManualScheduler#jump} to stand for the time that they take. */
@SuppressWarnings("FutureReturnValueIgnored")
class TasksThatTakeTimeTest {
  private final ManualScheduler time = new ManualScheduler();
  private final List<Long> starts = new ArrayList<>();

  private long now() {
    return time.clock().instant().getEpochSecond();
  }

  private long takeThreeSeconds() {
    starts.add(now());
    time.jump(ofSeconds(3));
    return now();
  }

  @Test
  void aFixedDelayCountsFromTheEndOfTheRun() {
    time.scheduleWithFixedDelay(this::takeThreeSeconds, 0, 1, SECONDS);
    time.advance(ofSeconds(10));
    assertEquals(List.of(0L, 4L, 8L), starts);
    assertEquals(11, now());
  }

  @Test
  void aTaskThatIsSlowerThanItsRateDoesNotKeepACallGoing() {
    time.scheduleAtFixedRate(this::takeThreeSeconds, 0, 1, SECONDS);
    time.advance(ofSeconds(2));
    assertEquals(List.of(0L, 3L, 6L), starts);
    time.runDue();
    assertEquals(10, starts.size());
  }

  @Test
  void runDueFollowsAChainOfTasksButAdvanceStopsAtItsEnd() {
    time.execute(
        new Runnable() {
          @Override
          public void run() {
            if (takeThreeSeconds() < 15) {
              time.execute(this);
            }
          }
        });
    time.advance(ofSeconds(4));
    assertEquals(List.of(0L, 3L), starts);
    time.runDue();
    assertEquals(List.of(0L, 3L, 6L, 9L, 12L), starts);
  }

  @Test
  void aTaskThatIsStarvedForGoodIsReported() {
    time.setLoopLimit(50);
    time.scheduleAtFixedRate(-1, this::takeThreeSeconds, ZERO, ofSeconds(1));
    time.submit(() -> {});
    String message = assertThrows(AssertionError.class, time::runDue).getMessage();
    assertTrue(message.contains("kept a due task from starting 50 times"), message);
  }

  @Test
  void closeRunsWhatFallsDueMeanwhile() {
    time.submit(this::takeThreeSeconds);
    time.schedule(this::takeThreeSeconds, 2, SECONDS);
    time.close();
    assertEquals(List.of(0L, 3L), starts);
  }

  @Test
  void invokeAllCancelsWhatHasNotEndedByItsTimeout() throws Exception {
    List<Callable<Long>> tasks = Collections.nCopies(3, this::takeThreeSeconds);
    List<Future<Long>> futures = time.invokeAll(tasks, 4, SECONDS);
    assertEquals(List.of(false, true, true), futures.stream().map(Future::isCancelled).toList());
    assertEquals(List.of(0L, 3L), starts);
    assertEquals(List.of(), time.pending());
  }

  @Test
  void invokeAnyTimesOutBehindASlowTask() throws Exception {
    List<Callable<Long>> tasks = List.of(this::takeThreeSeconds);
    assertEquals(3, time.invokeAny(tasks, 3, SECONDS));
    assertThrows(TimeoutException.class, () -> time.invokeAny(tasks, 2, SECONDS));
    time.submit(this::takeThreeSeconds);
    assertThrows(TimeoutException.class, () -> time.invokeAny(List.of(() -> 1), 2, SECONDS));
    assertEquals(List.of(), time.pending());
  }
}
