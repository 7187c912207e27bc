package io.concurrentpq.examples.io;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NumbersTest {
  @TempDir Path folder;

  @Test
  void whatACountrysSpreadsheetWritesIsReadRightlyOrAsksForTheSign() throws IOException {
    Random random = new Random(1);
    int asked = 0;
    for (int round = 0; round < 600; round++) {
      String country = Savings.pick(random, "en-US", "de-DE", "fr-FR", "de-CH", "pt-BR", "ru-RU");
      DecimalFormatSymbols symbols = new DecimalFormatSymbols(Locale.forLanguageTag(country));
      DecimalFormat format = new DecimalFormat(Savings.pick(random, "#,##0.###", "0.###"), symbols);
      DecimalSign sign = DecimalSign.named(String.valueOf(symbols.getDecimalSeparator()));
      String separator = (sign == DecimalSign.COMMA || country.equals("de-CH")) ? ";" : ",";
      List<BigDecimal> numbers = new ArrayList<>();
      StringBuilder text = new StringBuilder();
      for (int rows = 1 + random.nextInt(4); rows > 0; rows--) {
        BigDecimal number =
            BigDecimal.valueOf(
                random.nextInt(random.nextBoolean() ? 9999 : 9999999), 3 * random.nextInt(2));
        numbers.add(number.stripTrailingZeros());
        String cell = format.format(number);
        text.append("1" + separator + (cell.contains(separator) ? '"' + cell + '"' : cell) + "\n");
      }
      Path file = Files.writeString(folder.resolve("table"), text);
      assertEquals(numbers, read(file, new Dialect(null, sign)), text::toString);
      try {
        assertEquals(numbers, read(file, Dialect.UNSTATED), text::toString);
      } catch (BadInputException e) {
        assertTrue(String.valueOf(e.getMessage()).endsWith(Dialect.ASK_FOR_SIGN), e.getMessage());
        asked++;
      }
    }
    assertTrue(asked > 0 && asked < 150, asked + " files were ambiguous");
  }

  private static List<BigDecimal> read(Path file, Dialect dialect) {
    try (Lines lines = Lines.open(file, dialect)) {
      List<BigDecimal> numbers = new ArrayList<>();
      for (Row row = new Row(lines); row.next(); ) {
        numbers.add(row.decimal(1, "number").stripTrailingZeros());
      }
      return numbers;
    }
  }
}
