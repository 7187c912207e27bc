package io.concurrentpq.contract;

import static java.lang.management.ManagementFactory.getThreadMXBean;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.lang.management.ThreadInfo;
import java.util.Collection;
import java.util.IdentityHashMap;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** Runs test bodies on several threads and passes on their failures. */
public final class Threads {

  private Threads() {}

  /** The work of one thread. */
  public interface Body {
    void run(int index) throws Exception;
  }

  /** Starts the threads together and waits for them all. */
  public static void run(int count, Body body) {
    run(Thread::new, count, body);
  }

  public static void run(ThreadFactory factory, int count, Body body) {
    CountDownLatch start = new CountDownLatch(1);
    CompletableFuture<Void> outcome = new CompletableFuture<>();
    AtomicInteger running = new AtomicInteger(count);
    for (int i = 0; i < count; i++) {
      int index = i;
      Thread thread =
          factory.newThread(
              () -> {
                try {
                  start.await();
                  body.run(index);
                  if (running.decrementAndGet() == 0) {
                    outcome.complete(null);
                  }
                } catch (Throwable e) {
                  // At once, for the others may now wait for ever.
                  outcome.completeExceptionally(e);
                }
              });
      thread.setDaemon(true);
      thread.start();
    }
    start.countDown();
    try {
      outcome.get();
    } catch (ExecutionException e) {
      throw new AssertionError(e.getCause());
    } catch (InterruptedException e) {
      throw new AssertionError("the threads did not finish", e);
    }
  }

  /** Starts the call on a thread of its own. */
  public static <T> Running<T> start(Callable<T> call) {
    FutureTask<T> result = new FutureTask<>(call);
    Thread thread = daemon(result);
    thread.start();
    return new Running<>(thread, result);
  }

  /** Returns a thread that does not keep a failed probe's JVM alive. */
  public static Thread daemon(Runnable task) {
    Thread thread = new Thread(task);
    thread.setDaemon(true);
    return thread;
  }

  /** A call in progress. */
  public record Running<T>(Thread thread, FutureTask<T> result) {
    public T get() throws Exception {
      return result.get();
    }

    /** Returns once the call has parked, and fails if it ended instead. */
    public Running<T> parked() {
      await(
          () ->
              result.isDone()
                  || thread.getState() == Thread.State.TIMED_WAITING
                  || thread.getState() == Thread.State.WAITING);
      assertFalse(result.isDone(), "the call should have waited");
      return this;
    }
  }

  public static void await(BooleanSupplier condition) {
    while (!condition.getAsBoolean()) {
      assertFalse(Thread.currentThread().isInterrupted(), "timed out");
      LockSupport.parkNanos(100_000);
    }
  }

  /** Returns a factory of virtual threads, or skips the test on a JDK without them. */
  public static ThreadFactory virtual() throws ReflectiveOperationException {
    assumeTrue(Runtime.version().feature() >= 21, "virtual threads need JDK 21");
    Object builder = Thread.class.getMethod("ofVirtual").invoke(null);
    return (ThreadFactory)
        Class.forName("java.lang.Thread$Builder").getMethod("factory").invoke(builder);
  }

  /** Returns a thread that claims the same identity as every other of its kind. */
  public static Thread impostor(Runnable task) {
    return new Thread(task) {
      @Override
      @SuppressWarnings("deprecation")
      public long getId() {
        return 0;
      }

      @Override
      public int hashCode() {
        return 0;
      }

      @Override
      public boolean equals(Object other) {
        return true;
      }
    };
  }

  /**
   * Fails if one of these platform threads, which have begun to wait, spins or polls rapidly.
   *
   * <p>The caller spins for a fixed amount of its own CPU time, in which a thread that spins gets
   * about as much, however busy the machine is. A slow machine only loosens the two limits.
   */
  public static void assertAsleep(Collection<Thread> threads) {
    long start = System.nanoTime();
    IdentityHashMap<Thread, Usage> before = new IdentityHashMap<>();
    threads.forEach(thread -> before.put(thread, Usage.of(thread)));
    long end = getThreadMXBean().getCurrentThreadCpuTime() + MILLISECONDS.toNanos(40);
    while (getThreadMXBean().getCurrentThreadCpuTime() < end) {
      Thread.onSpinWait();
    }
    before.forEach(
        (thread, earlier) -> {
          Usage now = Usage.of(thread);
          long waits = now.waits() - earlier.waits();
          long micros = NANOSECONDS.toMicros(now.cpu() - earlier.cpu());
          long millis = NANOSECONDS.toMillis(System.nanoTime() - start);
          assertTrue(
              waits <= 30 + 3 * millis, thread + " woke " + waits + " times in " + millis + " ms");
          assertTrue(
              micros <= 5000 + 200 * waits,
              thread + " ran for " + micros + " us between " + waits + " waits");
        });
  }

  /** A thread's CPU time and the number of its waits so far, or zeros once it has ended. */
  private record Usage(long cpu, long waits) {
    @SuppressWarnings("deprecation") // threadId() is newer than Java 17
    static Usage of(Thread thread) {
      ThreadInfo info = getThreadMXBean().getThreadInfo(thread.getId());
      return info == null
          ? new Usage(0, 0)
          : new Usage(getThreadMXBean().getThreadCpuTime(thread.getId()), info.getWaitedCount());
    }
  }
}
