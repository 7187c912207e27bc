package io.concurrentpq.skiplist;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.internal.Seats;
import org.junit.jupiter.api.Test;

class CensusTest {

  @Test
  void refusesSoonAfterTheLimitAndUntilThereIsRoom() {
    Seats seats = new Seats(1);
    Census census = new Census(seats, 5_000);
    int seat = seats.mine();
    assertThrows(
        IllegalStateException.class,
        () -> {
          for (int i = 0; i < 30_000; i++) {
            census.admit(seat);
            census.add(seat, 1);
          }
        });
    assertTrue(census.size() >= 5_000);
    assertThrows(IllegalStateException.class, () -> census.admit(seat));
    census.add(seat, 4_999 - census.size());
    census.admit(seat);
  }
}
