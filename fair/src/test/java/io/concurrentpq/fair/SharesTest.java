package io.concurrentpq.fair;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.blocking.Permit;
import io.concurrentpq.testing.ManualScheduler;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Who gets the slots, in manual time. */
@SuppressWarnings("FutureReturnValueIgnored")
class SharesTest {
  private final ManualScheduler time = new ManualScheduler();
  private final FairExecutor.Builder<Object> builder =
      FairExecutor.builder().concurrency(1).runOn(Runnable::run).time(time, time::nanoTime);
  private final List<Object> starts = new ArrayList<>();

  @ParameterizedTest
  @CsvSource({"1,1,1", "1,9,20", "2,1,1", "2,1,20", "2,9,20", "4,2,20", "4,9,20", "24,99,40"})
  void sharesHoldWhicheverKeysHaveTheLongTasks(int slots, int perKey, int backlog) {
    int[] shares = {1, 1, 2};
    builder.concurrency(slots).concurrencyPerKey(perKey).share(key -> shares[(int) key]);
    for (int longOnes = 0; longOnes < 8; longOnes++) {
      FairExecutor<Object> executor = builder.build();
      long[] used = new long[3];
      for (int i = 0; i < 3 * backlog; i++) {
        keepBusy(executor, i % 3, (longOnes >> (i % 3) & 1) == 1 ? 25 : 1, used);
      }
      time.advance(Duration.ofMillis(slots > 4 ? 1_000 : 3_000));
      executor.shutdownNow();
      for (int key = 0; key < 3; key++) {
        double due = LongStream.of(used).sum() * shares[key] / 4.0;
        assertEquals(1, used[key] / due, 0.05, "key " + key + " of pattern " + longOnes);
      }
    }
  }

  @Test
  void aLightKeyStartsAtTheNextFreeSlot() {
    FairExecutor<Object> executor = builder.build();
    for (int i = 0; i < 100_000; i++) {
      submit(executor, "flood", 1);
    }
    time.advance(Duration.ofMillis(10));
    starts.clear();
    submit(executor, "light", 1);
    time.advance(Duration.ofMillis(2));
    assertEquals(List.of("light", "flood"), starts);
  }

  @Test
  void aNewKeyIsNextEvenIfALimitHasKeptAnotherBehind() {
    FairExecutor<Object> executor =
        builder.concurrency(2).concurrencyPerKey(1).share(key -> (int) key).build();
    for (int i = 0; i < 100; i++) {
      submit(executor, 10, 1);
      submit(executor, 1, 10);
    }
    time.advance(Duration.ofMillis(55));
    starts.clear();
    submit(executor, 2, 1);
    time.advance(Duration.ofMillis(2));
    assertEquals(List.of(2, 10), starts);
  }

  @Test
  void keysTakeTurnsByShareWhileTheClockStandsStill() {
    FairExecutor<Object> executor = builder.share(key -> (int) key).build();
    submit(executor, 9, 1);
    for (int i = 0; i < 200; i++) {
      int key = i < 100 ? 1 : 4;
      executor.submit(key, () -> starts.add(key));
    }
    time.advanceToNext();
    assertEquals(20, Collections.frequency(starts.subList(1, 101), 1));
  }

  @Test
  void keysStillTakeTurnsAfterCenturies() {
    FairExecutor<Object> executor = builder.build();
    time.advance(Duration.ofDays(200 * 365));
    submit(executor, "gate", 1);
    for (String key : List.of("a", "a", "b")) {
      executor.submit(key, () -> starts.add(key));
    }
    submit(executor, "c", 1);
    executor.submit("b", () -> starts.add("b"));
    time.advance(Duration.ofMillis(2));
    assertEquals(List.of("gate", "a", "b", "c", "a", "b"), starts);
  }

  @Test
  void anIdleKeyEarnsNoCredit() {
    FairExecutor<Object> executor = builder.build();
    submit(executor, "idle", 1);
    for (int i = 0; i < 200; i++) {
      submit(executor, "busy", 1);
    }
    time.advance(Duration.ofMillis(100));
    starts.clear();
    for (int i = 0; i < 50; i++) {
      submit(executor, "idle", 1);
    }
    time.advance(Duration.ofMillis(20));
    assertEquals(10, Collections.frequency(starts, "idle"), 1);
  }

  @ParameterizedTest
  @CsvSource({"1,other", "1000,hog"})
  void aDebtOutlastsAMomentOfIdlenessButNotTheOthersBacklog(int idleMillis, String next) {
    FairExecutor<Object> executor = builder.build();
    submit(executor, "hog", 100);
    for (int i = 0; i < 50; i++) {
      submit(executor, "other", 1);
    }
    time.advance(Duration.ofMillis(100 + idleMillis));
    List.of("gate", "hog", "other").forEach(key -> submit(executor, key, 1));
    time.advance(Duration.ofMillis(5));
    assertEquals(next, starts.get(starts.indexOf("gate") + 1));
  }

  @Test
  void sharesOfCostHoldAtEachPriority() {
    builder.chargeByCost().priorityAcrossKeys().share(key -> key.equals("paying") ? 3 : 1);
    FairExecutor<Object> executor = builder.build();
    Map<String, Integer> tokens = new TreeMap<>();
    Permit permit = executor.request("gate").acquireAsync().join();
    for (int i = 0; i < 1_000; i++) {
      Map.of("free", 20, "paying", 2)
          .forEach(
              (key, cost) ->
                  executor
                      .request(key)
                      .priority(1)
                      .cost(cost)
                      .submitAsync(
                          () -> {
                            tokens.merge(key, cost, Integer::sum);
                            // Heavy urgent work in between must not even out the shares of the
                            // rest.
                            executor.request("chat").cost(1_000).run(() -> starts.add("chat"));
                            return after(1);
                          }));
    }
    permit.close();
    time.advance(Duration.ofMillis(620));
    assertEquals(620, starts.size());
    assertEquals(400, tokens.get("free"), 20);
    assertEquals(1_200, tokens.get("paying"), 20);
  }

  @ParameterizedTest
  @CsvSource({"1,0,20", "9,1,20", "9,0,20", "1,0,1"})
  void sharesHoldUnderARate(int perKey, int spacingMillis, int freeCost) {
    builder.concurrency(9).concurrencyPerKey(perKey).spacing(ofMillis(spacingMillis));
    builder.rate(20, ofSeconds(1)).chargeByCost().share(key -> key.equals("paying") ? 3 : 1);
    FairExecutor<Object> executor = builder.build();
    Map<String, Integer> tokens = new TreeMap<>();
    for (int i = 0; i < 2_000; i++) {
      for (String key : List.of("free", "paying")) {
        int cost = key.equals("free") ? freeCost : 1;
        executor
            .request(key)
            .cost(cost)
            .submitAsync(
                () -> {
                  tokens.merge(key, cost, Integer::sum);
                  return after(2);
                });
      }
    }
    time.advance(ofSeconds(100));
    assertEquals(505, tokens.get("free"), 30);
    assertEquals(1_515, tokens.get("paying"), 30);
  }

  @Test
  void aTaskThatAwaitsTokensKeepsItsTurnAgainstNewKeys() {
    FairExecutor<Object> executor = builder.concurrency(9).rate(10, ofSeconds(1)).build();
    executor.request("large").cost(10).submitAsync(() -> after(5_000));
    executor.request("large").cost(8).run(() -> starts.add("large"));
    for (int key = 0; key < 7; key++) {
      time.advance(ofMillis(100));
      submit(executor, key, 1);
    }
    time.advance(ofMillis(100));
    assertEquals(List.of("large"), starts);
  }

  /**
   * The paying key asks for 30% of the budget, and is entitled to 75%. Its tasks expire only while
   * the other key has used less, and so has a right to wait for the bucket.
   */
  @ParameterizedTest
  @CsvSource({
    "500,false,false",
    "20000,false,false",
    "90000,false,false",
    "90000,true,false",
    "20000,false,true",
    "90000,true,true"
  })
  void aKeyLosesItsTurnWhenItsTaskGivesUpWaitingForTokens(
      int freeCost, boolean acrossKeys, boolean cancels) {
    builder.concurrency(16).share(key -> key.equals("paying") ? 3 : 1);
    builder.rate(100_000, ofSeconds(60)).chargeByCost().maximumWait(ofSeconds(5));
    FairExecutor<Object> executor = (acrossKeys ? builder.priorityAcrossKeys() : builder).build();
    for (int second = 0; second < 3_600; second++) {
      var free = executor.request("free").cost(freeCost).run(() -> starts.add("free"));
      if (cancels) {
        time.schedule(() -> free.cancel(false), 3, SECONDS);
      }
      time.advance(ofMillis(500));
      executor.request("paying").cost(500).run(() -> starts.add("paying"));
      time.advance(ofMillis(500));
    }
    int paid = Collections.frequency(starts, "paying");
    assertTrue(paid > 2_700, paid + " of 3,600 served");
    double used = 500.0 * paid + (double) freeCost * Collections.frequency(starts, "free");
    assertEquals(1, used / Math.min(3_600.0 * (freeCost + 500), 6_100_000), 0.05);
  }

  @Test
  void aPausedKeyEarnsNoCredit() {
    FairExecutor<Object> executor = builder.share(key -> key.equals("small") ? 1 : 100).build();
    executor.pause("paused");
    for (int i = 0; i < 1_000; i++) {
      List.of("small", "busy", "paused").forEach(key -> submit(executor, key, 1));
    }
    time.advance(ofMillis(500));
    starts.clear();
    executor.resume("paused");
    time.advance(ofMillis(20));
    assertEquals(10, Collections.frequency(starts, "busy"), 2);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 9})
  void aNewShareCountsAtOnce(int backlog) {
    int[] share = {1};
    FairExecutor<Object> executor =
        builder.share(key -> key.equals("upgraded") ? share[0] : 100).build();
    for (int i = 0; i < 1_000; i++) {
      submit(executor, "other", 1);
    }
    for (int i = 0; i < backlog; i++) {
      submit(executor, "upgraded", 1);
    }
    time.advance(ofMillis(10));
    share[0] = 100;
    starts.clear();
    for (int i = 0; i < 100; i++) {
      submit(executor, "upgraded", 1);
    }
    time.advance(ofMillis(20));
    assertEquals(10, Collections.frequency(starts, "upgraded"), 2);
  }

  @Test
  void endlessNewKeysDoNotStarveAnOldOne() {
    FairExecutor<Object> executor = builder.build();
    for (int i = 0; i < 100; i++) {
      submit(executor, "old", 1);
    }
    for (int key = 0; key < 10_000; key++) {
      submit(executor, key, 1);
      if (executor.queued() > 102) {
        time.advance(Duration.ofMillis(1));
      }
    }
    assertTrue(Collections.frequency(starts, "old") >= 4);
  }

  @Test
  void theLeastUsedOfManyRunningKeysIsFoundWithBoundedWork() {
    FairExecutor<Object> executor = builder.concurrency(101).share(key -> (int) key).build();
    submit(executor, 1_000, 10);
    for (int round = 0; round < 2; round++) {
      for (int key = 1; key <= 100; key++) {
        submit(executor, key == 30 ? 500 : 200 - key, 1_000);
      }
    }
    starts.clear();
    time.advance(Duration.ofMillis(10));
    assertEquals(List.of(500), starts);
  }

  private CompletableFuture<Object> submit(FairExecutor<Object> executor, Object key, int millis) {
    return executor.submitAsync(
        key,
        () -> {
          starts.add(key);
          return after(millis);
        });
  }

  private CompletableFuture<Object> after(int millis) {
    CompletableFuture<Object> stage = new CompletableFuture<>();
    time.schedule(() -> stage.complete(null), millis, MILLISECONDS);
    return stage;
  }

  private void keepBusy(FairExecutor<Object> executor, int key, int millis, long[] used) {
    submit(executor, key, millis)
        .thenRun(
            () -> {
              used[key] += millis;
              keepBusy(executor, key, millis, used);
            });
  }
}
