package io.concurrentpq.internal;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PositionsTest {

  @Test
  void levelsFillInBitReversedOrder() {
    assertArrayEquals(
        new int[] {1, 2, 3, 4, 6, 5, 7, 8, 12, 10, 14, 9, 13, 11, 15, 16},
        IntStream.rangeClosed(1, 16).map(Positions::bitReversed).toArray());
  }
}
