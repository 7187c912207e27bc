package io.concurrentpq.fair;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.contract.Threads;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Stops a cancellation after the last task has left the queue, and before its future is done. */
class TerminationTest {
  private final AtomicBoolean stopped = new AtomicBoolean();
  private final CompletableFuture<Void> resume = new CompletableFuture<>();
  private final FairExecutor<Integer> executor =
      FairExecutor.<Integer>builder().time(timersThatStopAtCancel(), () -> 0).build();
  private CompletableFuture<String> future;

  @BeforeEach
  void stopACancellationHalfWay() {
    executor.hold(1, Duration.ofDays(1));
    future = executor.submit(1, () -> "never");
    executor.shutdown();
    Threads.start(() -> future.cancel(false));
    Threads.await(stopped::get);
    assertEquals(0, executor.queued());
    assertFalse(future.isDone());
  }

  @AfterEach
  void letItGoOn() {
    resume.complete(null);
  }

  @Test
  void itHasNotTerminatedUntilTheFutureIsDone() throws Exception {
    executor.shutdown();
    assertFalse(executor.awaitTermination(Duration.ofMillis(1)));
    assertFalse(executor.isTerminated());
    resume.complete(null);
    assertTrue(executor.awaitTermination(Duration.ofDays(1)));
    assertTrue(future.isCancelled());
    assertTrue(executor.isTerminated());
  }

  @Test
  void closeWaitsForTheFuture() throws Exception {
    var doneAfterClose = Threads.start(this::closeAndLook).parked();
    resume.complete(null);
    assertTrue(doneAfterClose.get());
  }

  @Test
  void anInterruptEndsTheWaitForTheFuture() {
    executor.shutdown();
    var wait = Threads.start(() -> executor.awaitTermination(Duration.ofDays(1))).parked();
    wait.thread().interrupt();
    assertInstanceOf(
        InterruptedException.class, assertThrows(ExecutionException.class, wait::get).getCause());
  }

  @Test
  void theFuturesOwnCallbackMayClose() {
    CompletableFuture<Boolean> doneAfterClose = future.handle((value, e) -> closeAndLook());
    resume.complete(null);
    assertTrue(doneAfterClose.join());
  }

  private boolean closeAndLook() {
    executor.close();
    return future.isDone();
  }

  /** The executor cancels its timer as the last task leaves. The first such call waits. */
  private ScheduledExecutorService timersThatStopAtCancel() {
    ScheduledFuture<?> timer =
        proxy(
            ScheduledFuture.class,
            (self, method, arguments) -> {
              if (!stopped.getAndSet(true)) {
                resume.join();
              }
              return true;
            });
    return proxy(ScheduledExecutorService.class, (self, method, arguments) -> timer);
  }

  private static <T> T proxy(Class<T> type, InvocationHandler handler) {
    return type.cast(
        Proxy.newProxyInstance(
            TerminationTest.class.getClassLoader(), new Class<?>[] {type}, handler));
  }
}
