package io.concurrentpq.skiplist;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.internal.ThreadCells;
import org.junit.jupiter.api.Test;

class CensusTest {

  @Test
  void refusesSoonAfterTheLimitAndUntilThereIsRoom() {
    ThreadCells cells = new ThreadCells(1);
    Census census = new Census(cells, 5_000);
    int cell = cells.mine();
    assertThrows(
        IllegalStateException.class,
        () -> {
          for (int i = 0; i < 30_000; i++) {
            census.admit(cell);
            census.add(cell, 1);
          }
        });
    assertTrue(census.size() >= 5_000);
    assertThrows(IllegalStateException.class, () -> census.admit(cell));
    census.add(cell, 4_999 - census.size());
    census.admit(cell);
  }
}
