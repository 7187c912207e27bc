package io.concurrentpq.testing;

import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofNanos;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.Scheduler;
import com.google.common.util.concurrent.Futures;
import com.google.common.util.concurrent.SettableFuture;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.Test;

/** Libraries that take a scheduler work on this one. */
class ClientsTest {

  @Test
  void guavaTimesAFutureOutAtItsDeadline() {
    ManualScheduler time = new ManualScheduler();
    SettableFuture<String> reply = SettableFuture.create();
    Future<String> limited = Futures.withTimeout(reply, ofMinutes(1), time);
    time.advance(ofMinutes(1).minusNanos(1));
    assertFalse(limited.isDone());
    time.advance(ofNanos(1));
    assertInstanceOf(
        TimeoutException.class, assertThrows(ExecutionException.class, limited::get).getCause());
    assertTrue(reply.isCancelled());
  }

  @Test
  void guavaCancelsItsTimerWhenTheReplyComes() throws Exception {
    ManualScheduler time = new ManualScheduler();
    SettableFuture<String> reply = SettableFuture.create();
    Future<String> limited = Futures.withTimeout(reply, ofMinutes(1), time);
    assertEquals(1, time.pending().size());
    reply.set("in time");
    assertEquals("in time", limited.get());
    assertEquals(List.of(), time.pending());
  }

  @Test
  void caffeineExpiresAnEntryThatNobodyTouches() {
    ManualScheduler time = new ManualScheduler();
    List<String> removed = new ArrayList<>();
    Cache<String, Integer> cache =
        Caffeine.newBuilder()
            .ticker(time::nanoTime)
            .scheduler(Scheduler.forScheduledExecutorService(time))
            .executor(time)
            .expireAfterWrite(ofMinutes(10))
            .removalListener((key, value, cause) -> removed.add(key + " " + cause))
            .build();
    cache.put("a", 1);
    time.advance(ofMinutes(9));
    assertEquals(List.of(), removed);
    time.advance(ofMinutes(2));
    assertEquals(List.of("a EXPIRED"), removed);
  }
}
