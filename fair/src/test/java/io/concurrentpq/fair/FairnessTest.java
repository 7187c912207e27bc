package io.concurrentpq.fair;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static java.util.Comparator.comparingLong;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.contract.Rounds;
import io.concurrentpq.testing.ManualScheduler;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * After any history of hours, keys with backlogs get their shares within a few tasks. The test
 * knows nothing of how the executor decides: it compares the time that each key gets with max-min
 * fairness.
 */
@SuppressWarnings("FutureReturnValueIgnored")
class FairnessTest {
  private static final int KEYS = 12;
  private static final long TASK_MILLIS = 1_000;
  private static final long HOUR_MILLIS = 3_600_000;

  /** How many of its tasks a key may be ahead or behind, for each slot that it is due. */
  private static final int FEW = 10;

  private final ManualScheduler time = new ManualScheduler();
  private final int[] shares = new int[KEYS];
  private final int[] backlogs = new int[KEYS];
  private final int[] outstanding = new int[KEYS];
  private final long[] taskMillis = new long[KEYS];
  private final long[] startedMillis = new long[KEYS];
  private FairExecutor<Integer> executor;

  FairnessTest() {
    Arrays.fill(shares, 1);
    Arrays.fill(taskMillis, TASK_MILLIS);
  }

  @Test
  void anHourThatNobodyElseWantedIsNoDebt() {
    executor = builder().concurrency(2).build();
    submit(1, HOUR_MILLIS);
    time.advance(ofHours(1));
    assertSharesHold(2, KEYS, List.of(0, 1));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void nobodyOwesANewKeyTheTimeBeforeItCame(int keysBefore) {
    executor = builder().concurrency(2).build();
    for (int key = 0; key < keysBefore; key++) {
      for (int i = 0; i < 2 / keysBefore; i++) {
        executor.submitAsync(key, -1, () -> after(HOUR_MILLIS));
      }
    }
    IntStream.range(0, keysBefore).forEach(key -> setBacklog(key, 4));
    time.advance(ofHours(1).minusSeconds(1));
    assertSharesHold(2, KEYS, List.of(0, 1, 2));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 4})
  void aKeyAtItsLimitBanksNoCredit(int backlog) {
    shares[0] = 3;
    executor = builder().concurrency(2).concurrencyPerKey(1).build();
    setBacklog(0, 4);
    List.of(1, 2).forEach(key -> setBacklog(key, backlog));
    time.advance(ofHours(1));
    assertSharesHold(2, 1, IntStream.range(0, KEYS).boxed().toList());
  }

  @Test
  void keysThatComeBackForEachTaskOweNothingToANewKey() {
    executor = builder().concurrency(1).build();
    for (int second = 0; second < 3_600; second++) {
      for (int key = 0; key < 3; key++) {
        if (outstanding[key] == 0) {
          submit(key, TASK_MILLIS);
        }
      }
      time.advance(ofSeconds(1));
    }
    assertSharesHold(1, KEYS, List.of(0, 1, 2, 3));
  }

  @Test
  void sharesHoldAfterAnyHistory() {
    for (int seed = 0; seed < Rounds.of(40); seed++) {
      try {
        new FairnessTest().checkHistory(new Random(seed * 7919L));
      } catch (AssertionError e) {
        throw new AssertionError("seed " + seed, e);
      }
    }
  }

  private void checkHistory(Random random) {
    int slots = random.nextInt(1, 5);
    int perKey = random.nextBoolean() ? KEYS : random.nextInt(1, 3);
    Arrays.setAll(shares, key -> random.nextInt(1, 4));
    FairExecutor.Builder<Integer> builder = builder().concurrency(slots).concurrencyPerKey(perKey);
    if (random.nextInt(3) == 0) {
      builder.priorityAcrossKeys();
    }
    executor = (random.nextInt(3) == 0 ? builder.chargeByCost() : builder).build();
    for (int phase = random.nextInt(2, 7); phase > 0; phase--) {
      live(random, random.nextInt(KEYS));
    }
    for (int key = 0; key < KEYS; key++) {
      executor.resume(key);
      executor.resetConcurrency(key);
    }
    executor.setConcurrency(slots);
    List<Integer> keys =
        random.ints(0, KEYS).limit(random.nextInt(2, 14)).distinct().boxed().toList();
    assertSharesHold(slots, perKey, keys);
  }

  /** Lets up to an hour pass in one way of life. */
  private void live(Random random, int key) {
    switch (random.nextInt(8)) {
      case 0 -> {
        // A long task, which only its own key ever waits for.
        IntStream.range(0, KEYS).forEach(other -> setBacklog(other, 0));
        IntStream.range(0, KEYS).forEach(executor::resume);
        while (time.advanceToNext()) {}
        submit(key, HOUR_MILLIS);
        setBacklog(key, random.nextInt(3));
        time.advance(ofHours(1));
        return;
      }
      case 1 -> executor.hold(key, ofMinutes(random.nextInt(120)));
      case 2 -> executor.pause(key);
      case 3 -> executor.setConcurrency(key, 1);
      case 4 -> executor.setConcurrency(random.nextInt(1, 5));
      case 5 -> shares[key] = random.nextInt(1, 4);
      default -> {}
    }
    for (int other = 0; other < KEYS; other++) {
      taskMillis[other] = random.nextLong(TASK_MILLIS / 2, 2 * TASK_MILLIS);
      setBacklog(other, other == key || random.nextInt(6) == 0 ? random.nextInt(1, 6) : 0);
    }
    for (int minute = random.nextInt(60); minute > 0; minute--) {
      submit(random.nextInt(KEYS), TASK_MILLIS);
      time.advance(ofMinutes(1));
    }
  }

  /** Gives exactly these keys backlogs, and checks their time at each second of five minutes. */
  private void assertSharesHold(int slots, int perKey, List<Integer> keys) {
    Arrays.fill(taskMillis, TASK_MILLIS);
    Arrays.fill(startedMillis, 0);
    IntStream.range(0, KEYS).forEach(key -> setBacklog(key, keys.contains(key) ? 8 : 0));
    double[] due = fairSlots(slots, perKey, keys);
    double inUse = Arrays.stream(due).sum();
    for (int second = 0; second < 300; second++) {
      time.advance(ofSeconds(1));
      // Tasks that other keys had left in the queue are not part of the comparison.
      double total = keys.stream().mapToLong(key -> startedMillis[key]).sum();
      for (int key : keys) {
        double tasksAhead = (startedMillis[key] - total * due[key] / inUse) / TASK_MILLIS;
        assertEquals(0, tasksAhead, FEW * Math.max(1, due[key]), "key " + key + " at " + second);
      }
    }
    assertTrue(keys.stream().allMatch(key -> startedMillis[key] > 0));
  }

  /** Divides the slots by share, and passes on what a key's limit keeps it from using. */
  private double[] fairSlots(int slots, int perKey, List<Integer> keys) {
    double[] due = new double[KEYS];
    double left = slots;
    double sharesLeft = keys.stream().mapToInt(key -> shares[key]).sum();
    for (int key : keys.stream().sorted(comparingLong(key -> -shares[key])).toList()) {
      due[key] = Math.min(perKey, left * shares[key] / sharesLeft);
      left -= due[key];
      sharesLeft -= shares[key];
    }
    return due;
  }

  private FairExecutor.Builder<Integer> builder() {
    return FairExecutor.<Integer>builder()
        .share(key -> shares[key])
        .runOn(Runnable::run)
        .time(time, time::nanoTime);
  }

  private void setBacklog(int key, int tasks) {
    backlogs[key] = tasks;
    while (outstanding[key] < tasks) {
      submit(key, taskMillis[key]);
    }
  }

  private void submit(int key, long millis) {
    outstanding[key]++;
    executor
        .request(key)
        .cost(millis)
        .submitAsync(
            () -> {
              startedMillis[key] += millis;
              return after(millis);
            })
        .thenRun(
            () -> {
              outstanding[key]--;
              setBacklog(key, backlogs[key]);
            });
  }

  private CompletableFuture<Object> after(long millis) {
    CompletableFuture<Object> stage = new CompletableFuture<>();
    time.schedule(() -> stage.complete(null), millis, MILLISECONDS);
    return stage;
  }
}
