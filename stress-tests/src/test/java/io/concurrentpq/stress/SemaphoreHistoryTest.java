package io.concurrentpq.stress;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.blocking.Permit;
import io.concurrentpq.blocking.PrioritySemaphore;
import io.concurrentpq.blocking.RejectedException;
import io.concurrentpq.contract.Rounds;
import io.concurrentpq.contract.Threads;
import java.time.Duration;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;

/** Many threads acquire, time out, cancel, interrupt each other and change the limit. */
class SemaphoreHistoryTest {
  private static final int HIGHEST_LIMIT = 8;

  private final AtomicLong held = new AtomicLong();
  private final AtomicLong used = new AtomicLong();
  private final AtomicLong interrupted = new AtomicLong();

  @Test
  void onPlatformThreads() {
    run(Threads::impostor, 64, Rounds.of(300));
  }

  @Test
  void onTenThousandVirtualThreads() throws Exception {
    run(Threads.virtual(), 10_000, Rounds.of(4, 200));
  }

  private void run(ThreadFactory factory, int count, int requests) {
    PrioritySemaphore semaphore =
        PrioritySemaphore.builder(HIGHEST_LIMIT).queueCapacity(count / 2).build();
    AtomicReferenceArray<Thread> threads = new AtomicReferenceArray<>(count);
    Threads.run(
        factory,
        count,
        index -> {
          threads.set(index, Thread.currentThread());
          SplittableRandom random = new SplittableRandom(index);
          for (int i = 0; i < requests; i++) {
            request(semaphore, random);
            Thread other = threads.get(random.nextInt(count));
            if (other != null && random.nextInt(8) == 0) {
              other.interrupt();
            }
            if (random.nextInt(16) == 0) {
              semaphore.setLimit(1 + random.nextInt(HIGHEST_LIMIT));
            }
          }
        });
    assertEquals(0, semaphore.inUse() + semaphore.queued(), semaphore.toString());
    PrioritySemaphore.Stats stats = semaphore.stats();
    long counted = stats.granted() + stats.rejected() + stats.evicted() + stats.abandoned();
    // A thread that is interrupted before its call makes no request.
    long made = (long) count * requests;
    assertTrue(counted <= made && counted >= made - interrupted.get(), stats + " of " + made);
    assertTrue(used.get() > 0 && used.get() <= stats.granted(), used + " used of " + stats);
    assertTrue(stats.abandoned() > 0, stats.toString());
  }

  private void request(PrioritySemaphore semaphore, SplittableRandom random) {
    int priority = random.nextInt(4);
    int weight = 1 + random.nextInt(3);
    try (Permit permit =
        switch (random.nextInt(3)) {
          case 0 -> semaphore.acquire(priority, weight);
          case 1 ->
              semaphore.tryAcquire(priority, weight, Duration.ofNanos(random.nextInt(1, 200_000)));
          default -> cancelSoon(semaphore.acquireAsync(priority, weight));
        }) {
      if (permit != null) {
        assertTrue(held.addAndGet(weight) <= HIGHEST_LIMIT);
        used.incrementAndGet();
        LockSupport.parkNanos(random.nextInt(4) == 0 ? 1 : 0);
        held.addAndGet(-weight);
      }
    } catch (InterruptedException e) {
      interrupted.incrementAndGet();
    } catch (RejectedException | CancellationException | CompletionException expected) {
      // The statistics count it.
    }
  }

  private static Permit cancelSoon(CompletableFuture<Permit> future) {
    LockSupport.parkNanos(1);
    future.cancel(false);
    return future.join();
  }
}
