package io.concurrentpq.skiplist;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.internal.ThreadCells;
import org.junit.jupiter.api.Test;

class EntryCountTest {

  @Test
  void refusesSoonAfterTheLimitAndUntilThereIsRoom() {
    ThreadCells cells = new ThreadCells(1);
    EntryCount entryCount = new EntryCount(cells, 5_000);
    int cell = cells.mine();
    assertThrows(
        IllegalStateException.class,
        () -> {
          for (int i = 0; i < 30_000; i++) {
            entryCount.admit(cell);
            entryCount.add(cell, 1);
          }
        });
    assertTrue(entryCount.size() >= 5_000);
    assertThrows(IllegalStateException.class, () -> entryCount.admit(cell));
    entryCount.add(cell, 4_999 - entryCount.size());
    entryCount.admit(cell);
  }
}
