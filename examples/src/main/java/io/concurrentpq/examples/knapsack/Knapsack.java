package io.concurrentpq.examples.knapsack;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/**
 * An instance in whole units. A value of 1 stands for 10 to the power of {@code -valueScale}; all
 * the values together, and all the weights, fit a long.
 */
public record Knapsack(long capacity, List<Item> items, int valueScale) {

  /** {@code number} is the item's position in its file, from 1. */
  public record Item(int number, long value, long weight) {}

  /** Pisinger's strongly correlated kind, with weights up to 1,000. */
  public static Knapsack stronglyCorrelated(int count, long seed) {
    return stronglyCorrelated(count, 1000, seed);
  }

  /** Each value is its weight plus a tenth of the range. A wider range is harder. */
  public static Knapsack stronglyCorrelated(int count, int range, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    List<Item> items = new ArrayList<>();
    for (int number = 1; number <= count; number++) {
      long weight = random.nextInt(1, range + 1);
      items.add(new Item(number, weight + range / 10, weight));
    }
    return new Knapsack(items.stream().mapToLong(Item::weight).sum() / 100, items, 0);
  }

  /** Returns a value in the file's own units. */
  public BigDecimal unscaled(long value) {
    return BigDecimal.valueOf(value, valueScale);
  }
}
