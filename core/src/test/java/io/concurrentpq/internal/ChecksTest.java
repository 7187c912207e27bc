package io.concurrentpq.internal;

import static org.junit.jupiter.api.Assertions.assertThrows;

import org.junit.jupiter.api.Test;

class ChecksTest {

  @Test
  void theLimitIsExact() {
    Checks.room(Checks.MAX_ENTRIES - 1, 1);
    assertThrows(IllegalStateException.class, () -> Checks.room(Checks.MAX_ENTRIES, 1));
    assertThrows(IllegalStateException.class, () -> Checks.room(1, Integer.MAX_VALUE));
  }
}
