package io.concurrentpq.benchmarks.batches;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ContenderTest {

  @ParameterizedTest
  @ValueSource(strings = {"bgpq-long", "bgpq-scalar", "pbq", "fastutil-unlocked", "arrays-sort"})
  void returnsEveryKeyInOrder(String name) {
    for (KeyOrder order : KeyOrder.values()) {
      long[] keys = order.keys(3000);
      Contender contender = Contender.named(name, keys, 1).get();
      contender.insert(0, 2000);
      contender.insert(2000, 1000);
      Tally tally = new Tally();
      contender.drain(100, tally);
      assertEquals(Arrays.stream(keys).map(Tally::hash).sum(), tally.checksum());
    }
  }

  @Test
  void theTallyRejectsAKeyOutOfOrderOrWithAnotherValue() {
    Tally tally = new Tally();
    tally.take(5, 5);
    assertThrows(IllegalStateException.class, () -> tally.take(4, 4));
    assertThrows(IllegalStateException.class, () -> tally.take(6, 7));
  }
}
