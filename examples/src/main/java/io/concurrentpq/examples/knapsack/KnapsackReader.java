package io.concurrentpq.examples.knapsack;

import io.concurrentpq.examples.io.BadInputException;
import io.concurrentpq.examples.io.Dialect;
import io.concurrentpq.examples.io.Lines;
import io.concurrentpq.examples.io.Row;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads {@code COUNT CAPACITY}, then {@code VALUE WEIGHT} per item, then perhaps a line of 0/1
 * flags. Or reads a table whose header names those two columns.
 */
public final class KnapsackReader {
  private static final int MAX_ITEMS = 1_000_000;
  private static final String VALUE = "(item)?(values?|profits?|price|benefit|[vp])";
  private static final String WEIGHT = "(item)?(weights?|size|w)";
  private static final String CAPACITY = "capacity|maxweight";

  private static final Pattern TOTAL =
      Pattern.compile(
          "(?iu)((grand )?totale?|totaal|sum(me|ma|a)?|gesamt(summe|ergebnis)?|som(me|a)|razem|итого|合計|合计|总计|합계):?");

  private final Lines lines;
  private final Row row;
  private final List<BigDecimal> values = new ArrayList<>();
  private final List<BigDecimal> weights = new ArrayList<>();
  private @Nullable BigDecimal capacity;

  private KnapsackReader(Lines lines) {
    this.lines = lines;
    this.row = new Row(lines);
    row.allowLineBreaksInQuotes();
  }

  /** A capacity that is given overrides the file's. */
  public static Knapsack read(Path file, @Nullable BigDecimal given) {
    return read(file, given, Dialect.UNSTATED);
  }

  public static Knapsack read(Path file, @Nullable BigDecimal given, Dialect dialect) {
    try (Lines lines = Lines.open(file, dialect)) {
      KnapsackReader reader = new KnapsackReader(lines);
      reader.readItems();
      BigDecimal capacity = given == null ? reader.capacity : given;
      if (capacity == null) {
        throw new BadInputException(
            file, "the table has no capacity; give it with --capacity, or in a row 'capacity,N'");
      }
      reader.weights.add(capacity);
      long[] wholeValues = inWholeUnits(file, reader.values, "values");
      long[] wholeWeights = inWholeUnits(file, reader.weights, "weights");
      return new Knapsack(
          wholeWeights[wholeValues.length],
          IntStream.range(0, wholeValues.length)
              .mapToObj(i -> new Knapsack.Item(i + 1, wholeValues[i], wholeWeights[i]))
              .toList(),
          scale(reader.values));
    }
  }

  private void readItems() {
    if (!row.next()) {
      throw lines.error("the file has no items");
    }
    List<String> header = row.skipHeader(KnapsackReader::namesItems);
    if (!namesItems(header) && readCapacityRow()) {
      row.next();
      header = row.skipHeader(KnapsackReader::namesItems);
      if (!namesItems(header)) {
        throw row.unexpected("a header with the columns value and weight");
      }
    }
    if (namesItems(header)) {
      readTable(header);
    } else {
      readCounted();
    }
  }

  private void readTable(List<String> header) {
    int value = Row.column(header, VALUE);
    int weight = Row.column(header, WEIGHT);
    int limit = Row.column(header, CAPACITY);
    boolean endsInTotal = false;
    for (; row.count() > 0; row.next()) {
      if (readCapacityRow()) {
        continue;
      }
      row.fitHeader(1 + Math.max(value, weight), header.size());
      row.keepEmptyFields(1 + Math.max(value, weight));
      if (row.count() <= Math.max(value, weight) || row.count() > header.size()) {
        throw row.unexpected(header.size() + " fields, as in the header");
      } else if (values.size() == MAX_ITEMS) {
        throw lines.error("there are more items than the limit of " + MAX_ITEMS);
      } else if (limit >= 0 && limit < row.count() && !row.text(limit).isEmpty()) {
        readCapacity(limit);
      }
      readItem(value, weight);
      endsInTotal = !row.looksNumeric(0) && TOTAL.matcher(row.text(0)).matches();
    }
    if (endsInTotal && endsInItsSum(values) && endsInItsSum(weights)) {
      values.remove(values.size() - 1);
      weights.remove(weights.size() - 1);
    }
  }

  private void readCounted() {
    row.expect(2, "'COUNT CAPACITY'");
    long count = row.whole(0, "number of items", MAX_ITEMS);
    readCapacity(1);
    row.next();
    List<String> header = List.of("value", "weight");
    if (row.isWords() && namesItems(row.names())) {
      header = row.names();
      row.next();
    }
    for (; values.size() < count; row.next()) {
      if (row.count() == 0) {
        throw lines.error("the file is cut off after " + values.size() + " of " + count + " items");
      }
      row.expect(header.size(), "'VALUE WEIGHT'");
      readItem(Row.column(header, VALUE), Row.column(header, WEIGHT));
    }
    if (row.count() > 0 && (!isFlags(row, count) || row.next())) {
      throw lines.error("there are more items than the " + count + " that the first line declares");
    }
  }

  private void readItem(int value, int weight) {
    values.add(row.decimal(value, "value"));
    weights.add(row.decimal(weight, "weight"));
  }

  private boolean readCapacityRow() {
    boolean isOne =
        row.count() == 2 && !row.looksNumeric(0) && Row.name(row.text(0)).matches(CAPACITY);
    if (isOne) {
      readCapacity(1);
    }
    return isOne;
  }

  private void readCapacity(int field) {
    BigDecimal stated = row.decimal(field, "capacity");
    if (capacity != null && capacity.compareTo(stated) != 0) {
      throw row.refuse(field, "capacity", "differs from the one before");
    }
    capacity = stated;
  }

  private static boolean endsInItsSum(List<BigDecimal> numbers) {
    int last = numbers.size() - 1;
    BigDecimal sum = numbers.stream().limit(last).reduce(BigDecimal.ZERO, BigDecimal::add);
    return sum.compareTo(numbers.get(last)) == 0;
  }

  private static boolean namesItems(List<String> header) {
    return Row.column(header, VALUE) >= 0 && Row.column(header, WEIGHT) >= 0;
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
