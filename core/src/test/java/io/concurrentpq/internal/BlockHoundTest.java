package io.concurrentpq.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.concurrentpq.contract.Jvm;
import io.concurrentpq.contract.Threads;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import reactor.blockhound.BlockHound;

/** Threads that must not block meet our locks, under an agent that makes every park throw. */
@Tag("own-jvm")
class BlockHoundTest {
  private static final int THREADS = 4;
  private static final int CALLS = 40;

  private static final AtomicInteger errors = new AtomicInteger();
  private static long counter;

  private static final class EventLoop extends Thread {
    EventLoop(Runnable task) {
      super(task);
    }
  }

  @Test
  void theIntegrationIsFoundAndNothingIsRaised() throws Exception {
    assertEquals("no errors", run("integrated"));
  }

  @Test
  void withoutItTheParksThrowAndNobodyHangs() throws Exception {
    assertEquals("errors", run("alone"));
  }

  private static String run(String mode) throws Exception {
    List<String> flags =
        List.of("-XX:+AllowRedefinitionToAddDeleteMethods", "-XX:TieredStopAtLevel=1");
    return Jvm.run(flags, BlockHoundTest.class, mode).lines().reduce("", (a, last) -> last);
  }

  public static void main(String[] args) {
    BlockHound.Builder builder = BlockHound.builder();
    if (args[0].equals("integrated")) {
      builder.loadIntegrations();
    }
    builder
        .nonBlockingThreadPredicate(others -> thread -> thread instanceof EventLoop)
        // The test's threads wait for each other before they start.
        .allowBlockingCallsInside(CountDownLatch.class.getName(), "await")
        .blockingMethodCallback(
            method -> {
              errors.incrementAndGet();
              throw new IllegalStateException(method.toString());
            })
        .install();
    Threads.run(
        EventLoop::new,
        1,
        index -> assertThrows(IllegalStateException.class, () -> LockSupport.parkNanos(1)));
    errors.set(0);
    TurnLock turns = new TurnLock();
    WordLock word = new WordLock();
    contend(turns::lock, turns::unlock);
    contend(word::lock, word::unlock);
    assertEquals(2 * THREADS * CALLS, counter);
    System.out.print(errors.get() == 0 ? "no errors" : "errors");
  }

  private static void contend(Runnable lock, Runnable unlock) {
    Threads.run(
        EventLoop::new,
        THREADS,
        index -> {
          for (int i = 0; i < CALLS; i++) {
            lock.run();
            long seen = counter;
            for (long end = System.nanoTime() + 300_000; System.nanoTime() - end < 0; ) {
              counter = seen;
            }
            counter = seen + 1;
            unlock.run();
          }
        });
  }
}
