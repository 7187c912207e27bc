package io.concurrentpq.internal;

import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.contract.Threads;
import java.util.concurrent.Callable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BackoffTest {

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aWakeUpBetweenTheLookAndTheParkEndsThePark(boolean interrupted) throws Exception {
    assertTrue(
        keepingTheFlag(
            interrupted,
            () -> {
              for (int round = 0; round < 3; round++) {
                Backoff.wake(Thread.currentThread());
                Backoff.park(DAYS.toNanos(1));
              }
              return true;
            }));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void parksThatNobodyEndsDoNotSpin(boolean interrupted) throws Exception {
    int parks =
        keepingTheFlag(
            interrupted,
            () -> {
              int count = 0;
              long end = System.nanoTime() + MILLISECONDS.toNanos(100);
              for (; System.nanoTime() - end < 0; count++) {
                Backoff.park(MILLISECONDS.toNanos(20));
              }
              return count;
            });
    assertTrue(parks < 50, parks + " parks");
  }

  private static <T> T keepingTheFlag(boolean interrupted, Callable<T> waiting) throws Exception {
    return Threads.start(
            () -> {
              if (interrupted) {
                Thread.currentThread().interrupt();
              }
              T result = waiting.call();
              assertEquals(interrupted, Thread.interrupted());
              return result;
            })
        .get();
  }
}
