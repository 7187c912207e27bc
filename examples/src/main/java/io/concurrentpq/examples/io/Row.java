package io.concurrentpq.examples.io;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/**
 * The fields of a line. Commas, semicolons or bars part them if the line has any, and otherwise
 * spaces and tabs do. A field may be in double quotes.
 */
public final class Row {
  private static final int SAFE_DIGITS = 18;
  private static final int MAX_NUMBER_LENGTH = 60;
  private static final int MAX_HEADER_ROWS = 3;

  private final Lines lines;
  private int[] bounds = new int[16];
  private int count;

  public Row(Lines lines) {
    this.lines = lines;
  }

  /** Moves to the next line that has fields and is no comment. Returns false at the end. */
  public boolean next() {
    while (lines.next()) {
      if (!isComment()) {
        split();
        if (count > 0) {
          return true;
        }
      }
    }
    count = 0;
    return false;
  }

  /**
   * Moves past a title and a header row, if the file starts with them, and returns the header's
   * names in lower case and letters only. A row with a number in it is data, so a mistyped one is
   * not skipped.
   */
  public List<String> skipHeader() {
    List<String> names = List.of();
    for (int skipped = 0; skipped < MAX_HEADER_ROWS && count > 0 && isWords(); skipped++) {
      names =
          IntStream.range(0, count)
              .mapToObj(field -> text(field).toLowerCase(Locale.ROOT).replaceAll("[^a-z]", ""))
              .toList();
      next();
    }
    return names;
  }

  /** Returns the first column of a header whose name matches the pattern, or -1. */
  public static int column(List<String> header, String pattern) {
    return IntStream.range(0, header.size())
        .filter(column -> header.get(column).matches(pattern))
        .findFirst()
        .orElse(-1);
  }

  /** A spreadsheet's error value starts like a comment, but skipping its row would lose data. */
  private boolean isComment() {
    char first = lines.charAt(0);
    return first == '%'
        || (first == '#'
            && !lines.text(1, lines.length()).matches("(N/A|NAME\\?|[A-Z/0]+!)([,;\\s].*)?"));
  }

  private boolean isWords() {
    return IntStream.range(0, count).noneMatch(this::looksNumeric);
  }

  public int count() {
    return count;
  }

  public String text(int field) {
    return lines.text(bounds[2 * field], bounds[2 * field + 1]);
  }

  /** Returns whether the field is this word, in either case. */
  public boolean is(int field, String word) {
    int start = bounds[2 * field];
    boolean same = bounds[2 * field + 1] - start == word.length();
    for (int i = 0; same && i < word.length(); i++) {
      same = Character.toLowerCase(lines.charAt(start + i)) == word.charAt(i);
    }
    return same;
  }

  /** Returns whether the field starts as a number does, so that it cannot be a column's name. */
  public boolean looksNumeric(int field) {
    return text(field).matches("[-+.]*\\d.*");
  }

  /** Fails unless the line has this many fields. {@code form} shows what they should be. */
  public void expect(int fields, String form) {
    if (count != fields) {
      throw unexpected(form);
    }
  }

  /** Returns the exception for a line that does not have this form. */
  public BadInputException unexpected(String form) {
    return lines.error(
        "expected " + form + ", but found " + Lines.quote(lines.text(0, lines.length())));
  }

  /** Reads a whole number from 0 to {@code limit}. 3.0 and 3e2 count as whole. */
  public long whole(int field, String name, long limit) {
    int start = bounds[2 * field];
    int end = bounds[2 * field + 1];
    boolean plain = start < end && end - start <= SAFE_DIGITS;
    long value = 0;
    for (int i = start; plain && i < end; i++) {
      int digit = lines.charAt(i) - '0';
      plain = digit >= 0 && digit <= 9;
      value = 10 * value + digit;
    }
    if (plain && value <= limit) {
      return value;
    }
    BigDecimal number = decimal(field, name);
    if (number.compareTo(BigDecimal.valueOf(limit)) > 0) {
      throw refuse(field, name, "is over the limit of " + limit);
    } else if (number.scale() > 0) {
      throw refuse(field, name, "is not a whole number");
    } else if (text(field).matches("[1-9]\\d{0,2}\\.000")) {
      throw refuse(field, name, "could be in thousands; write it without the point");
    }
    return number.longValueExact();
  }

  /** Reads a number that is not negative, without its trailing zeros. */
  public BigDecimal decimal(int field, String name) {
    String text = text(field).replace('−', '-');
    if (text.isEmpty()) {
      throw lines.error("the " + name + " is missing");
    } else if (text.length() > MAX_NUMBER_LENGTH
        || !text.matches("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d{1,3})?")) {
      throw refuse(field, name, "is not a plain number");
    }
    BigDecimal number = new BigDecimal(text);
    if (number.signum() < 0) {
      throw refuse(field, name, "is negative");
    }
    return number.stripTrailingZeros();
  }

  private BadInputException refuse(int field, String name, String cause) {
    return lines.error("the " + name + " " + Lines.quote(text(field)) + " " + cause);
  }

  private void split() {
    count = 0;
    char separator = separator();
    int start = 0;
    boolean quoted = false;
    for (int i = 0; i < lines.length(); i++) {
      char c = lines.charAt(i);
      if (c == '"') {
        quoted = !quoted;
      } else if (!quoted && (separator == ' ' ? Lines.isSpace(c) : c == separator)) {
        if (separator != ' ' || i > start) {
          add(start, i);
        }
        start = i + 1;
      }
    }
    add(start, lines.length());
    // Spreadsheets pad short rows with empty cells.
    while (count > 0 && bounds[2 * count - 2] == bounds[2 * count - 1]) {
      count--;
    }
  }

  /**
   * A comma separates only where nothing else does: in "1;2;3,5" and "1 2 3,5" it is in a number.
   */
  private char separator() {
    char found = ' ';
    boolean spaced = false;
    boolean quoted = false;
    for (int i = 0; i < lines.length(); i++) {
      char c = lines.charAt(i);
      quoted ^= c == '"';
      if (quoted || (c >= '0' && c <= '9')) {
        continue;
      }
      if (c == ';' || c == '|') {
        return c;
      } else if (c == ',') {
        found = c;
      } else if (Lines.isSpace(c)) {
        spaced |= Character.isDigit(lines.charAt(i - 1)) && Character.isDigit(lines.charAt(i + 1));
      }
    }
    return spaced ? ' ' : found;
  }

  private void add(int from, int to) {
    int start = from;
    int end = to;
    while (start < end && isPadding(lines.charAt(start))) {
      start++;
    }
    while (start < end && isPadding(lines.charAt(end - 1))) {
      end--;
    }
    if (2 * count == bounds.length) {
      bounds = Arrays.copyOf(bounds, 2 * bounds.length);
    }
    bounds[2 * count] = start;
    bounds[2 * count++ + 1] = end;
  }

  private static boolean isPadding(char c) {
    return c == '"' || Lines.isSpace(c);
  }
}
