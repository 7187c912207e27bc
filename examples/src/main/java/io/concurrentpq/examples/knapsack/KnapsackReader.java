package io.concurrentpq.examples.knapsack;

import io.concurrentpq.examples.io.BadInputException;
import io.concurrentpq.examples.io.Lines;
import io.concurrentpq.examples.io.Row;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Reads {@code COUNT CAPACITY}, then {@code VALUE WEIGHT} per item, then perhaps a line of 0/1
 * flags.
 */
public final class KnapsackReader {
  private static final int MAX_ITEMS = 1_000_000;

  private KnapsackReader() {}

  public static Knapsack read(Path file) {
    try (Lines lines = Lines.open(file)) {
      Row row = new Row(lines);
      row.next();
      row.skipHeader();
      row.expect(2, "'COUNT CAPACITY'");
      long count = row.whole(0, "number of items", MAX_ITEMS);
      List<BigDecimal> values = new ArrayList<>();
      List<BigDecimal> weights = new ArrayList<>(List.of(row.decimal(1, "capacity")));
      while (values.size() < count) {
        if (!row.next()) {
          throw lines.error(
              "the file is cut off after " + values.size() + " of " + count + " items");
        }
        row.expect(2, "'VALUE WEIGHT'");
        values.add(row.decimal(0, "value"));
        weights.add(row.decimal(1, "weight"));
      }
      if (row.next() && (!isFlags(row, count) || row.next())) {
        throw lines.error(
            "there are more items than the " + count + " that the first line declares");
      }
      long[] wholeValues = inWholeUnits(file, values, "values");
      long[] wholeWeights = inWholeUnits(file, weights, "weights");
      return new Knapsack(
          wholeWeights[0],
          IntStream.range(0, values.size())
              .mapToObj(i -> new Knapsack.Item(i + 1, wholeValues[i], wholeWeights[i + 1]))
              .toList(),
          scale(values));
    }
  }

  private static boolean isFlags(Row row, long count) {
    return row.count() == count
        && IntStream.range(0, row.count()).allMatch(i -> row.is(i, "0") || row.is(i, "1"));
  }

  private static int scale(List<BigDecimal> numbers) {
    return numbers.stream().mapToInt(BigDecimal::scale).reduce(0, Math::max);
  }

  private static long[] inWholeUnits(Path file, List<BigDecimal> numbers, String name) {
    int scale = scale(numbers);
    BigDecimal sum = numbers.stream().reduce(BigDecimal.ZERO, BigDecimal::add);
    if (sum.movePointRight(scale).compareTo(BigDecimal.valueOf(Long.MAX_VALUE)) > 0) {
      throw new BadInputException(
          file,
          "the sum of the "
              + name
              + " overflows 64 bits"
              + (scale == 0 ? "" : " at " + scale + " decimal places"));
    }
    return numbers.stream()
        .mapToLong(number -> number.movePointRight(scale).longValueExact())
        .toArray();
  }
}
