package io.concurrentpq.benchmarks.limits;

import static java.util.Objects.requireNonNull;

import io.concurrentpq.benchmarks.Defaults;
import io.concurrentpq.blocking.Permit;
import io.concurrentpq.blocking.PrioritySemaphore;
import io.concurrentpq.contract.Memory;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** One of many waiting futures is granted or cancelled, and a new one joins the queue. */
@SuppressWarnings("FutureReturnValueIgnored")
public class ManyWaiters extends Defaults {
  private static final int SPREAD = 1 << 30;

  @Param({"10000", "1000000"})
  public int size;

  private final SplittableRandom random = new SplittableRandom(1);
  private final PrioritySemaphore semaphore = PrioritySemaphore.create(1);
  private CompletableFuture<?>[] waiters;
  private Permit held;
  private long heldPriority;
  private int heldIndex;

  @Setup
  public void fill() {
    held = requireNonNull(semaphore.tryAcquire(0));
    waiters = new CompletableFuture<?>[size];
    for (int index = 0; index < size; index++) {
      request(index);
    }
  }

  @Benchmark
  public void grant() {
    held.close();
    request(heldIndex);
  }

  @Benchmark
  public void cancel() {
    int index = random.nextInt(size);
    waiters[index].cancel(false);
    request(index);
  }

  private void request(int index) {
    long priority = heldPriority + random.nextInt(SPREAD);
    CompletableFuture<Permit> future = semaphore.acquireAsync(priority);
    waiters[index] = future;
    future.thenAccept(
        permit -> {
          held = permit;
          heldPriority = priority;
          heldIndex = index;
        });
  }

  /** Returns the bytes that each of a million waiters takes, with its future and its permit. */
  public static double bytesPerWaiter() {
    int count = 1_000_000;
    long bytes =
        Memory.retained(
            () -> {
              PrioritySemaphore closed = PrioritySemaphore.create(0);
              new SplittableRandom(1).longs(count).forEach(closed::acquireAsync);
              return closed;
            });
    return (double) bytes / count;
  }
}
