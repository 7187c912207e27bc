package io.concurrentpq.fair;

import static java.time.Duration.ofMillis;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.blocking.Permit;
import io.concurrentpq.contract.Jvm;
import io.concurrentpq.contract.Threads;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import reactor.blockhound.BlockHound;

/** Under an agent that makes every wait throw on an event loop. */
@Tag("own-jvm")
class BlockHoundTest {
  private static final class EventLoop extends Thread {
    EventLoop(Runnable task) {
      super(task);
    }
  }

  @Test
  void theAsyncCallsDoNotBlockAndAWorkerThatCannotWaitEndsOnce() throws Exception {
    List<String> flags =
        List.of("-XX:+AllowRedefinitionToAddDeleteMethods", "-XX:TieredStopAtLevel=1");
    assertTrue(Jvm.run(flags, BlockHoundTest.class).endsWith("intact"));
  }

  @SuppressWarnings("FutureReturnValueIgnored")
  public static void main(String[] args) throws Exception {
    AtomicInteger errors = new AtomicInteger();
    BlockHound.builder()
        .loadIntegrations()
        .nonBlockingThreadPredicate(others -> thread -> thread instanceof EventLoop)
        // The test's threads wait for each other before they start.
        .allowBlockingCallsInside(CountDownLatch.class.getName(), "await")
        .blockingMethodCallback(
            method -> {
              errors.incrementAndGet();
              throw new IllegalStateException(method.toString());
            })
        .install();

    try (var executor =
        FairExecutor.<Integer>builder().concurrency(2).rate(1_000, ofMillis(10)).build()) {
      Threads.run(
          EventLoop::new,
          4,
          index -> {
            for (int i = 0; i < 500; i++) {
              var request = executor.request(i % 5).maximumWait(ofMillis(1 + i));
              request.acquireAsync().thenAccept(Permit::close);
              request.submitAsync(() -> CompletableFuture.completedFuture(1)).cancel(false);
              request.submit(executor::stats);
            }
          });
    }
    assertEquals(0, errors.get());

    Queue<Thread> workers = new ConcurrentLinkedQueue<>();
    ThreadFactory loops =
        job -> {
          Thread thread = new EventLoop(job);
          thread.setUncaughtExceptionHandler((dead, e) -> {});
          workers.add(thread);
          return thread;
        };
    try (var executor = FairExecutor.<Integer>builder().threadFactory(loops).build()) {
      for (int round = 1; round <= 3; round++) {
        assertEquals("done", executor.submit(1, () -> "done").get());
        workers.remove().join();
        assertEquals(round, errors.get());
      }
    }
    System.out.print("intact");
  }
}
