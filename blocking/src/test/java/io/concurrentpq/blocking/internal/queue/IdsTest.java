package io.concurrentpq.blocking.internal.queue;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.BitSet;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** How the table of ids spreads them. */
class IdsTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 1000, 1024, 4096})
  void idsThatAreMultiplesOfOneNumberFillMostBuckets(int step) {
    int buckets = 1 << 20;
    BitSet used = new BitSet(buckets);
    for (long i = 0; i < buckets; i++) {
      used.set(Ids.hash(i * step) & (buckets - 1));
    }
    // Random hash codes would fill 63%.
    assertTrue(used.cardinality() > 0.6 * buckets, used.cardinality() + " buckets");
  }
}
