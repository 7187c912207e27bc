package io.concurrentpq.benchmarks.fair;

import io.concurrentpq.benchmarks.BusyWork;
import io.concurrentpq.benchmarks.Defaults;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;

/** One thread submits a burst of 1 µs tasks to random accounts, and waits for all their futures. */
public class OrderPerKey extends Defaults {
  private static final int BURST = 20_000;

  @Param({"fair", "threadly", "guava"})
  public String pool;

  @Param({"2", "16"})
  public int workers;

  @Param({"10", "100000"})
  public int keys;

  private final SplittableRandom random = new SplittableRandom(1);
  private KeyedPool threads;
  private Account[] accounts;
  private BusyWork work;

  private static final class Account {
    final String name;
    int submitted;
    int applied;

    Account(int number) {
      name = "account-" + number;
    }
  }

  @Setup
  public void start() {
    work = new BusyWork(1_000);
    accounts = IntStream.range(0, keys).mapToObj(Account::new).toArray(Account[]::new);
    threads = KeyedPool.create(pool, workers);
  }

  @TearDown
  public void stop() {
    threads.stopper().run();
  }

  @Benchmark
  @OperationsPerInvocation(BURST)
  public void burst() throws InterruptedException, ExecutionException {
    List<Future<Object>> futures = new ArrayList<>(BURST);
    for (int i = 0; i < BURST; i++) {
      Account account = accounts[random.nextInt(keys)];
      int number = account.submitted++;
      futures.add(threads.submit(account.name, () -> apply(account, number)));
    }
    // From the last, so that this thread is seldom woken.
    for (int i = BURST - 1; i >= 0; i--) {
      futures.get(i).get();
    }
  }

  private Object apply(Account account, int number) {
    work.spend();
    if (account.applied++ != number) {
      throw new IllegalStateException(account.name + " ran out of order");
    }
    return account;
  }
}
