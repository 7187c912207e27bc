package io.concurrentpq.testing;

import static java.util.concurrent.TimeUnit.DAYS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Tasks borrow the test's thread, so their interrupts and the test's must be kept apart. */
@SuppressWarnings("FutureReturnValueIgnored")
class InterruptsTest {
  private final ManualScheduler time = new ManualScheduler();

  enum Call {
    ADVANCE,
    ADVANCE_TO_NEXT,
    RUN_DUE,
    CLOSE,
    INVOKE_ALL,
    INVOKE_ANY
  }

  private void make(Call call) throws Exception {
    List<Callable<Boolean>> tasks = List.of(InterruptsTest::interruptSelf);
    switch (call) {
      case ADVANCE -> time.advance(Duration.ofSeconds(1));
      case ADVANCE_TO_NEXT -> time.advanceToNext();
      case RUN_DUE -> time.runDue();
      case CLOSE -> time.close();
      case INVOKE_ALL -> time.invokeAll(tasks);
      case INVOKE_ANY -> time.invokeAny(tasks);
    }
  }

  /** Returns whether the thread was interrupted already. */
  private static boolean interruptSelf() {
    boolean before = Thread.currentThread().isInterrupted();
    Thread.currentThread().interrupt();
    return before;
  }

  @ParameterizedTest
  @EnumSource
  void aTasksInterruptReachesNeitherTheNextTaskNorTheCaller(Call call) throws Exception {
    time.scheduleAtFixedRate(InterruptsTest::interruptSelf, 0, 1, DAYS);
    time.submit(InterruptsTest::interruptSelf);
    Future<Boolean> next = time.submit(InterruptsTest::interruptSelf);
    make(call);
    assertFalse(Thread.interrupted());
    assertFalse(next.get());
  }

  @ParameterizedTest
  @EnumSource(names = {"ADVANCE", "ADVANCE_TO_NEXT", "RUN_DUE", "CLOSE"})
  void theCallersInterruptIsHiddenFromTasksAndKept(Call call) throws Exception {
    Future<Boolean> task = time.submit(Thread::interrupted);
    Thread.currentThread().interrupt();
    make(call);
    assertTrue(Thread.interrupted());
    assertFalse(task.get());
  }

  @Test
  void aTaskThatFailsLeavesNoInterrupt() {
    time.execute(
        () -> {
          interruptSelf();
          throw new IllegalStateException();
        });
    assertThrows(AssertionError.class, time::runDue);
    assertFalse(Thread.interrupted());
  }

  @Test
  void aTaskIsNotInterruptedByThoseThatItInvokes() throws Exception {
    Future<Boolean> outer =
        time.submit(
            () -> {
              time.invokeAll(List.of(InterruptsTest::interruptSelf));
              return Thread.interrupted();
            });
    time.runDue();
    assertEquals(false, outer.get());
  }
}
