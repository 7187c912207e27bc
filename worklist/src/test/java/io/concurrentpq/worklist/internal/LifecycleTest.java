package io.concurrentpq.worklist.internal;

import static java.util.concurrent.TimeUnit.DAYS;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.concurrentpq.contract.Threads;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntToLongFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class LifecycleTest {

  @Test
  @Timeout(30)
  void theLastHelperWakesTheCallerAlsoIfAnotherFailedToStart() {
    Thread caller = Thread.currentThread();
    RuntimeException failure = new ArithmeticException();
    AtomicInteger made = new AtomicInteger();
    ThreadFactory threads =
        worker ->
            made.getAndIncrement() == 0
                ? Threads.daemon(worker)
                : new Thread(worker) {
                  @Override
                  public synchronized void start() {
                    throw failure;
                  }
                };
    IntToLongFunction work =
        index -> {
          Threads.await(() -> isInItsLongSleep(caller));
          return 0;
        };
    Lifecycle lifecycle = new Lifecycle(3, DAYS.toNanos(1));
    assertSame(failure, assertThrows(RuntimeException.class, () -> lifecycle.run(threads, work)));
  }

  /** The short sleeps before it go through {@code Backoff.pause}. */
  private static boolean isInItsLongSleep(Thread caller) {
    List<String> methods =
        Arrays.stream(caller.getStackTrace()).map(StackTraceElement::getMethodName).toList();
    return methods.contains("parkNanos") && !methods.contains("pause");
  }
}
