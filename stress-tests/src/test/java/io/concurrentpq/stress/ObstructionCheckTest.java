package io.concurrentpq.stress;

import static io.concurrentpq.stress.Linearizability.Call.call;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The obstruction-freedom check must tell a wait from a long search. */
@Tag("model-checking")
class ObstructionCheckTest {

  public static final class Counting {
    private final AtomicInteger count = new AtomicInteger();
    private final AtomicBoolean locked = new AtomicBoolean();

    /** As long as unlinking the tallest tower, behind a scenario's other entries. */
    public int afterASearch() {
      for (int step = 0; step < 2 * 28 + 20; step++) {
        count.addAndGet(0);
      }
      return count.incrementAndGet();
    }

    public int underALock() {
      while (!locked.compareAndSet(false, true)) {
        Thread.onSpinWait();
      }
      int next = count.incrementAndGet();
      locked.set(false);
      return next;
    }

    public int drain() {
      return count.get();
    }
  }

  @Test
  void acceptsTheLongestSearch() {
    assertDoesNotThrow(onTwoThreads("afterASearch")::modelCheck);
  }

  @Test
  void findsASpinLock() {
    AssertionError failure =
        assertThrows(AssertionError.class, onTwoThreads("underALock")::modelCheck);
    assertTrue(failure.getMessage().contains("active lock"), failure::getMessage);
  }

  private static Linearizability onTwoThreads(String method) {
    return new Linearizability(Counting.class, Counting.class)
        .obstructionFree()
        .scenario(List.of(), List.of(List.of(call(method)), List.of(call(method))));
  }
}
