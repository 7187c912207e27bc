package io.concurrentpq.testing;

import static java.time.Duration.ofDays;
import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.contract.Threads;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;

/** What ends a wait on a {@link ManualScheduler}, besides the time. */
@SuppressWarnings("FutureReturnValueIgnored")
class WaitsTest {
  private final ManualScheduler time = new ManualScheduler();

  @Test
  void aShutdownWakesWhoWaitsForTermination() throws Exception {
    var termination = awaitTermination();
    time.shutdown();
    assertTrue(termination.get());
  }

  @Test
  void shutdownNowWakesWhoWaitsForTermination() throws Exception {
    time.schedule(() -> {}, 1, DAYS);
    var termination = awaitTermination();
    time.shutdownNow();
    assertTrue(termination.get());
  }

  @Test
  void cancellingTheLastTaskWakesWhoWaitsForTermination() throws Exception {
    Future<?> last = time.schedule(() -> {}, 1, DAYS);
    time.shutdown();
    var termination = awaitTermination();
    last.cancel(false);
    assertTrue(termination.get());
  }

  @Test
  void anInterruptedCloseStopsTheTasksAndKeepsTheFlag() throws Exception {
    time.schedule(() -> {}, 1, DAYS);
    var closing =
        Threads.start(
                () -> {
                  time.close();
                  return Thread.interrupted();
                })
            .parked();
    assertEquals("ManualScheduler[1970-01-01T00:00:00Z, 1 pending, shut down]", time.toString());
    closing.thread().interrupt();
    assertTrue(closing.get());
    assertTrue(time.isTerminated());
  }

  @Test
  void anInterruptedCallerInvokesNothing() throws Exception {
    Thread.currentThread().interrupt();
    assertEquals(List.of(), time.invokeAll(List.of()));
    assertThrows(InterruptedException.class, () -> time.invokeAll(List.of(() -> 1)));
    assertEquals(List.of(), time.pending());
  }

  @Test
  void anInterruptedCallerStillSeesTermination() throws Exception {
    time.shutdown();
    Thread.currentThread().interrupt();
    assertTrue(time.awaitTermination(1, DAYS));
    assertTrue(Thread.interrupted());
  }

  @Test
  void waitsAreNoEndlessSeriesIfTheTimeMovesOrTheyOnlyLook() throws Exception {
    for (int i = 0; i < 20_000; i++) {
      time.advance(ofDays(1));
      assertFalse(time.awaitTermination(1, SECONDS));
    }
    for (int i = 0; i < 20_000; i++) {
      assertFalse(time.awaitTermination(0, SECONDS));
    }
    time.awaitPending(0, Duration.ZERO);
  }

  private Threads.Running<Boolean> awaitTermination() {
    return Threads.start(() -> time.awaitTermination(1, DAYS)).parked();
  }
}
