package io.concurrentpq;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class KeysTest {

  @Test
  void doublesKeepTheOrderOfDoubleCompare() {
    List<Double> all =
        new ArrayList<>(
            List.of(
                Double.NEGATIVE_INFINITY,
                -1.0,
                -0.0,
                0.0,
                1.0,
                Double.POSITIVE_INFINITY,
                Double.NaN));
    new SplittableRandom(1).longs(300).forEach(bits -> all.add(Double.longBitsToDouble(bits)));
    all.add(Double.longBitsToDouble(-1));
    for (double a : all) {
      assertEquals(a, Keys.toDouble(Keys.ofDouble(a)));
      for (double b : all) {
        assertEquals(Double.compare(a, b), Long.compare(Keys.ofDouble(a), Keys.ofDouble(b)));
      }
    }
  }

  @Test
  void descendingReversesEvenTheExtremes() {
    assertEquals(Long.MIN_VALUE, Keys.descending(Long.MAX_VALUE));
    assertEquals(Long.MAX_VALUE, Keys.descending(Long.MIN_VALUE));
    assertTrue(Keys.descending(1) < Keys.descending(0));
    assertEquals(42, Keys.descending(Keys.descending(42)));
  }

  @Test
  void intsOrderByMajorThenMinor() {
    int[] ascending = {Integer.MIN_VALUE, -1, 0, 1, Integer.MAX_VALUE};
    List<Long> keys = new ArrayList<>();
    for (int major : ascending) {
      for (int minor : ascending) {
        long key = Keys.ofInts(major, minor);
        assertEquals(major, Keys.major(key));
        assertEquals(minor, Keys.minor(key));
        keys.add(key);
      }
    }
    assertEquals(keys.stream().sorted().distinct().toList(), keys);
  }
}
