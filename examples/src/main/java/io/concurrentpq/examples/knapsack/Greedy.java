package io.concurrentpq.examples.knapsack;

import java.math.BigInteger;
import java.util.List;

/**
 * The items that could be worth packing, best value per weight first, and bounds from that order.
 */
final class Greedy {
  final List<Knapsack.Item> items;
  private final long[] weightBefore;
  private final long[] valueBefore;

  Greedy(Knapsack knapsack) {
    items =
        knapsack.items().stream()
            .filter(item -> item.value() > 0 && item.weight() <= knapsack.capacity())
            .sorted(
                (a, b) -> product(b.value(), a.weight()).compareTo(product(a.value(), b.weight())))
            .toList();
    weightBefore = new long[items.size() + 1];
    valueBefore = new long[items.size() + 1];
    for (int i = 0; i < items.size(); i++) {
      weightBefore[i + 1] = weightBefore[i] + items.get(i).weight();
      valueBefore[i + 1] = valueBefore[i] + items.get(i).value();
    }
  }

  /** Returns the first item that does not fit when they are packed in order from {@code level}. */
  int breakItem(int level, long room) {
    int low = level;
    for (int high = items.size(); low < high; ) {
      int middle = (low + high + 1) >>> 1;
      if (weightBefore[middle] - weightBefore[level] <= room) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    return low;
  }

  long value(int level, int end) {
    return valueBefore[end] - valueBefore[level];
  }

  /** Dantzig's bound: the items before the break, and the fraction of it that fits. */
  long bound(int level, int breakItem, long room) {
    if (breakItem == items.size()) {
      return value(level, breakItem);
    }
    Knapsack.Item item = items.get(breakItem);
    long left = room - (weightBefore[breakItem] - weightBefore[level]);
    boolean fits = Math.multiplyHigh(left, item.value()) == 0 && left * item.value() >= 0;
    long fraction =
        fits
            ? left * item.value() / item.weight()
            : product(left, item.value())
                .divide(BigInteger.valueOf(item.weight()))
                .longValueExact();
    return value(level, breakItem) + fraction;
  }

  private static BigInteger product(long a, long b) {
    return BigInteger.valueOf(a).multiply(BigInteger.valueOf(b));
  }
}
