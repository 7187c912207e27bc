package io.concurrentpq.examples.io;

import static io.concurrentpq.examples.io.DecimalSign.COMMA;
import static io.concurrentpq.examples.io.DecimalSign.POINT;

import java.math.BigDecimal;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Reads the numbers of one file under one decimal sign: the user's, or else that of the first
 * number which has only one reading, such as 2,5 or 0.125.
 *
 * <p>Until then, 1.500 and 1,500 are read by a presumed sign, as the file may be a pipe that cannot
 * be read twice. The file is refused if a later number contradicts that sign, or if it ends and the
 * separator alone does not justify it.
 */
final class Numbers {
  private final @Nullable DecimalSign stated;
  private @Nullable DecimalSign known;

  /** For each sign that was presumed, the refusal of the first number that relied on it. */
  private final Map<DecimalSign, BadInputException> presumed = new HashMap<>();

  /** The refusal of the first number that needs another to confirm its sign. */
  private @Nullable BadInputException unconfirmed;

  /**
   * Tabs and bars say nothing of the country. But what writes 1.500 for one and a half writes
   * 20.000 for twenty, so a column that has both 1.500 and 20 is in doubt.
   */
  private final Map<Integer, BadInputException> paddedColumns = new HashMap<>();

  private final BitSet bareColumns = new BitSet();

  Numbers(@Nullable DecimalSign stated) {
    this.stated = stated;
    this.known = stated;
  }

  /**
   * Returns the number that a text spells, or null. {@code refusal} turns a cause into an error.
   */
  @Nullable BigDecimal read(
      String text, int column, char separator, Function<String, BadInputException> refusal) {
    // Among semicolons, only the user can make a lone comma a mark of thousands.
    boolean disputed = stated == null && known == POINT && separator == ';' && text.contains(",");
    BigDecimal number = (known == null || disputed) ? null : known.read(text);
    if (number != null) {
      return number;
    }
    BigDecimal byPoint = POINT.read(text);
    BigDecimal byComma = COMMA.read(text);
    if (byPoint == null && byComma == null) {
      return null;
    } else if (byPoint == null || byComma == null) {
      learn(byPoint == null ? COMMA : POINT, refusal);
    } else if (!byPoint.equals(byComma)) {
      if (disputed) {
        throw refusal.apply(twoReadings(text));
      }
      return presume(text, column, separator, refusal) == POINT ? byPoint : byComma;
    }
    return byPoint == null ? byComma : byPoint;
  }

  /** Notes that a column has a number from 1 that is digits and nothing else. */
  void noteBare(int column) {
    if (!bareColumns.get(column)) {
      bareColumns.set(column);
    }
  }

  /** Fails if the text has two readings, and nothing so far has chosen between them. */
  void requireOneReading(String text, Function<String, BadInputException> refusal) {
    BigDecimal byPoint = known == null ? POINT.read(text) : null;
    BigDecimal byComma = known == null ? COMMA.read(text) : null;
    if (byPoint != null && byComma != null && !byPoint.equals(byComma)) {
      throw refusal.apply(twoReadings(text));
    }
  }

  /** Fails if the file has ended with a number still in doubt. */
  void finish() {
    if (known != null) {
      return;
    } else if (unconfirmed != null) {
      throw unconfirmed;
    }
    for (Map.Entry<Integer, BadInputException> padded : paddedColumns.entrySet()) {
      if (bareColumns.get(padded.getKey())) {
        throw padded.getValue();
      }
    }
  }

  private void learn(DecimalSign sign, Function<String, BadInputException> refusal) {
    if (known != null && known != sign) {
      throw refusal.apply(
          stated != null
              ? "does not fit --decimal " + stated
              : "needs a decimal "
                  + sign
                  + ", but a number before it needs a decimal "
                  + known
                  + "; --decimal names one sign for the whole file");
    }
    BadInputException misread = presumed.get(sign == POINT ? COMMA : POINT);
    if (misread != null) {
      throw misread;
    }
    known = sign;
  }

  private DecimalSign presume(
      String text, int column, char separator, Function<String, BadInputException> refusal) {
    boolean hasComma = text.contains(",");
    DecimalSign sign = (hasComma && separator == ';') ? COMMA : POINT;
    presumed.computeIfAbsent(sign, unused -> refusal.apply(twoReadings(text)));
    if (unconfirmed == null && hasComma != (separator == ';')) {
      unconfirmed = refusal.apply(twoReadings(text));
    } else if ((separator == '\t' || separator == '|') && text.endsWith("0")) {
      paddedColumns.computeIfAbsent(column, unused -> refusal.apply(twoReadings(text)));
    }
    return sign;
  }

  private static String twoReadings(String text) {
    return "could be "
        + new BigDecimal(text.replace(',', '.')).stripTrailingZeros().toPlainString()
        + " or "
        + text.replaceAll("[.,]", "")
        + "; "
        + Dialect.ASK_FOR_SIGN;
  }
}
