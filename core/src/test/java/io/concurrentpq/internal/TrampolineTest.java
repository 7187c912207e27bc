package io.concurrentpq.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class TrampolineTest {
  private final Trampoline trampoline = new Trampoline(2);
  private final List<String> events = new ArrayList<>();

  @Test
  void aStepPastTheLimitWaitsForTheOneThatCausedIt() {
    trampoline.run(this::chain, 1);
    assertEquals(List.of("+1", "+2", "-2", "+3", "-3", "+4", "-4", "-1"), events);
    assertFalse(trampoline.isInsideStep());
  }

  @Test
  void stepsThatCannotWaitDoNotMakeALongChainGrowTheStack() {
    trampoline.run(this::countDown, 100_000);
    assertEquals(100_000, events.size());
  }

  @Test
  void aFailureReachesTheCallerAfterTheDeferredSteps() {
    Trampoline flat = new Trampoline(1);
    Exception first = new IOException();
    Runnable failing =
        () -> {
          flat.run(Throwables::rethrow, new IllegalStateException());
          flat.run(events::add, "deferred");
          throw Throwables.rethrow(first);
        };
    assertSame(first, assertThrows(IOException.class, () -> flat.run(Runnable::run, failing)));
    assertEquals(List.of("deferred"), events);
    assertFalse(flat.isInsideStep());
  }

  private void chain(int level) {
    assertTrue(trampoline.isInsideStep());
    events.add("+" + level);
    if (level < 4) {
      trampoline.run(this::chain, level + 1);
    }
    events.add("-" + level);
  }

  private void countDown(int left) {
    if (left > 1) {
      trampoline.run(this::countDown, left - 1);
    }
    int before = events.size();
    trampoline.runNow(events::add, "now");
    assertEquals(before + 1, events.size());
  }
}
