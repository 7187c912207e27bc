package io.concurrentpq.examples.io;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * The fields of a line. Commas, semicolons or bars part them if the line has any, and otherwise
 * spaces and tabs do. A field may be in double quotes.
 */
public final class Row {
  private static final int SAFE_DIGITS = 18;
  private static final int FULL_WIDTH_OFFSET = 'Ａ' - 'A';
  private static final Pattern SPREADSHEET_ERROR =
      Pattern.compile("#(N/A|NAME\\?|[A-Z/0]+!)([,;\\s].*)?");

  /** A header and the titles above it have at most so many rows, and so many columns. */
  public static final int MAX_HEADER_ROWS = 3;

  public static final int MAX_COLUMNS = 4096;

  private final Lines lines;
  private final Numbers numbers;
  private int[] bounds = new int[16];
  private int count;
  private int countWithEmpty;
  private char separator;

  /** The separator of a table whose fields may hold the others, or 0. */
  private char kept;

  private boolean tabbed;
  private boolean cellsSpanLines;
  private long searchedLine;
  private boolean searchedLineHasOne;

  public Row(Lines lines) {
    this.lines = lines;
    this.numbers = new Numbers(lines.dialect().decimalSign());
  }

  /**
   * Moves to the next line that has fields and is no comment. Returns false at the end, or fails
   * there if a number is still ambiguous.
   */
  public boolean next() {
    while (lines.next()) {
      if (!isComment()) {
        splitNewLine();
        if (count > 0) {
          return true;
        }
      }
      lines.skip();
    }
    count = 0;
    numbers.finish();
    return false;
  }

  /** As {@link #next}, but a blank line is a row without fields. */
  public boolean nextEvenIfBlank() {
    count = 0;
    while (lines.nextEvenIfBlank()) {
      if (lines.length() == 0) {
        return true;
      } else if (!isComment()) {
        splitNewLine();
        return true;
      }
      lines.skip();
    }
    return false;
  }

  /** Returns whether white space parts the fields of this row. */
  public boolean isSpaced() {
    return separator == ' ';
  }

  /** From now on, lets only this row's separator part fields, so that names may hold the others. */
  public void keepSeparator() {
    kept = separator;
  }

  /** From now on, lets the fields of a line with tabs hold spaces, unless they are all numbers. */
  public void allowSpacesBetweenTabs() {
    tabbed = true;
  }

  /** From now on, lets a quoted cell hold line breaks, as in a spreadsheet. */
  public void allowLineBreaksInQuotes() {
    cellsSpanLines = true;
  }

  /** For a format that programs write: among tabs, 1.500 is no longer suspected of being 1500. */
  public void expectPoints() {
    numbers.expectPoints();
  }

  /**
   * Under a header, lets only the tabs of this line part its fields if that gives it a fitting
   * number of them: a cell may hold spaces, or be empty.
   */
  public void fitHeader(int fewest, int most) {
    // Where names were let hold spaces already, a full row needs no second look.
    if ((count != most || !tabbed) && isSpacedWithTabs()) {
      splitAt('\t');
      if (count < fewest || count > most) {
        split();
      }
    }
  }

  private boolean isSpacedWithTabs() {
    return isSpaced() && IntStream.range(0, count).anyMatch(this::isBesideTab);
  }

  /** Returns the fields as a header's names: in lower case, and letters and digits only. */
  public List<String> names() {
    return IntStream.range(0, count).mapToObj(field -> name(text(field))).toList();
  }

  public static String name(String text) {
    return Spelling.fold(text).toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\d]", "");
  }

  public static boolean isSpreadsheetError(String text) {
    return SPREADSHEET_ERROR.matcher(text).matches();
  }

  /**
   * Moves past a title and a header row, if the file starts with them, and returns the header's
   * {@link #names}. A row with a number in it is data, so a mistyped one is not skipped.
   */
  public List<String> skipHeader(Predicate<List<String>> isHeader) {
    List<String> names = List.of();
    for (int skipped = 0; skipped < MAX_HEADER_ROWS && count > 0 && isWords(); skipped++) {
      if (isSpacedWithTabs()) {
        // "Item name" is one column. Tabs that only align the names leave empty ones between them.
        splitAt('\t');
        if (!isHeader.test(names()) || names().contains("")) {
          split();
        }
      }
      names = names();
      if (isHeader.test(names)) {
        keepSeparator();
        next();
        break;
      }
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
            && (lines.length() < 4
                || lines.charAt(1) == ' '
                || !isSpreadsheetError(lines.start())));
  }

  /** Returns whether the row could be a title or a header. */
  public boolean isWords() {
    return count <= MAX_COLUMNS && IntStream.range(0, count).noneMatch(this::looksNumeric);
  }

  public int count() {
    return count;
  }

  /** Counts the empty fields at the end of the row as fields, until it has this many. */
  public void keepEmptyFields(int fields) {
    count = Math.max(count, Math.min(fields, countWithEmpty));
  }

  public String text(int field) {
    return lines.text(bounds[2 * field], bounds[2 * field + 1]).replace("\"\"", "\"");
  }

  /** Returns whether the field is this word, in either case. */
  public boolean is(int field, String word) {
    int start = bounds[2 * field];
    boolean same = bounds[2 * field + 1] - start == word.length();
    for (int i = 0; same && i < word.length(); i++) {
      char c = Character.toLowerCase(lines.charAt(start + i));
      same = c == word.charAt(i) || c - FULL_WIDTH_OFFSET == word.charAt(i);
    }
    return same;
  }

  /** Returns whether the field starts as a number does, so that it cannot be a column's name. */
  public boolean looksNumeric(int field) {
    int at = bounds[2 * field];
    while (at < bounds[2 * field + 1] && "-+.".indexOf(lines.charAt(at)) >= 0) {
      at++;
    }
    return at < bounds[2 * field + 1] && Character.isDigit(lines.charAt(at));
  }

  /** Fails unless the line has this many fields. {@code form} shows what they should be. */
  public void expect(int fields, String form) {
    keepEmptyFields(count == 0 ? 0 : fields);
    if (count != fields) {
      throw unexpected(form);
    }
  }

  /** Returns the exception for a line that does not have this form. */
  public BadInputException unexpected(String form) {
    long quotes = IntStream.range(0, lines.length()).filter(i -> at(i) == '"').count();
    String advice =
        quotes % 2 == 0
            ? ""
            : "; a cell that holds a quote must be in quotes, with that quote doubled";
    return lines.error("expected " + form + ", but found " + Lines.quote(lines.start()) + advice);
  }

  /** Returns the value of a field of up to 18 digits and nothing else, and otherwise -1. */
  public long digits(int field) {
    int start = bounds[2 * field];
    int end = bounds[2 * field + 1];
    boolean plain = start < end && end - start <= SAFE_DIGITS;
    long value = 0;
    for (int i = start; plain && i < end; i++) {
      int digit = lines.charAt(i) - '0';
      if (digit < 0 || digit > 9) {
        digit = Character.digit(lines.charAt(i), 10);
        plain = digit >= 0;
      }
      value = 10 * value + digit;
    }
    return plain ? value : -1;
  }

  /** As {@link #digits}, for a column whose other rows may hold decimals. */
  public long plainAmount(int field) {
    long value = digits(field);
    if (value > 0) {
      numbers.noteBare(field);
    }
    return value;
  }

  /** Reads a whole number from 0 to {@code limit}. 3.0 and 3e2 count as whole. */
  public long whole(int field, String name, long limit) {
    long value = digits(field);
    if (value >= 0 && value <= limit) {
      return value;
    }
    numbers.requireOneReading(Spelling.fold(text(field)), cause -> refuse(field, name, cause));
    BigDecimal number = decimal(field, name);
    if (number.compareTo(BigDecimal.valueOf(limit)) > 0) {
      throw refuse(field, name, "is over the limit of " + limit);
    } else if (number.scale() > 0) {
      throw refuse(field, name, "is not a whole number");
    }
    return number.longValueExact();
  }

  /** Reads a number that is not negative, without its trailing zeros. */
  public BigDecimal decimal(int field, String name) {
    long plain = plainAmount(field);
    return plain >= 0 ? BigDecimal.valueOf(plain) : decimal(field, name, "");
  }

  /** As {@link #decimal(int, String)}, with advice for a field that is refused. */
  public BigDecimal decimal(int field, String name, String advice) {
    return parse(field, name, advice).stripTrailingZeros();
  }

  /** As {@link #decimal(int, String)}, with as many decimals as the field has. */
  public BigDecimal asWritten(int field, String name) {
    long plain = plainAmount(field);
    return plain >= 0 ? BigDecimal.valueOf(plain) : parse(field, name, "");
  }

  private BigDecimal parse(int field, String name, String advice) {
    String text = Spelling.fold(text(field));
    if (text.isEmpty()) {
      throw lines.error("the " + name + " is empty" + advice);
    }
    char parting = (separator == ' ' && isBesideTab(field)) ? '\t' : separator;
    BigDecimal number = numbers.read(text, field, parting, cause -> refuse(field, name, cause));
    if (number == null) {
      throw refuse(field, name, "is not a plain number" + advice);
    } else if (number.signum() < 0) {
      throw refuse(field, name, "is negative" + advice);
    }
    return number;
  }

  private boolean isBesideTab(int field) {
    return at(bounds[2 * field] - 1) == '\t' || at(bounds[2 * field + 1]) == '\t';
  }

  public BadInputException refuse(int field, String name, String cause) {
    return lines.error("the " + name + " " + Lines.quote(text(field)) + " " + cause);
  }

  private void splitNewLine() {
    if (cellsSpanLines) {
      QuotedCells.complete(lines);
    }
    split();
  }

  private void split() {
    splitAt(kept > ' ' ? kept : findSeparator());
  }

  private void splitAt(char separator) {
    this.separator = separator;
    count = 0;
    int start = 0;
    boolean quoted = false;
    for (int i = 0; i < lines.length(); i++) {
      char c = lines.charAt(i);
      if (c >= '0' && c <= '9') {
        continue;
      }
      if (c == '"') {
        quoted = !quoted;
      } else if (!quoted && (separator == ' ' ? isGap(i, c) : c == separator)) {
        if (separator != ' ' || i > start) {
          add(start, i);
        }
        start = i + 1;
      }
    }
    add(start, lines.length());
    countWithEmpty = count;
    // Spreadsheets pad short rows with empty cells.
    while (count > 0 && bounds[2 * count - 2] == bounds[2 * count - 1]) {
      count--;
    }
  }

  /**
   * A comma separates only where nothing else does: in "1;2;3,5" and "1 2 3,5" it is in a number.
   */
  private char findSeparator() {
    int commas = 0;
    boolean textCommas = false;
    boolean gaps = false;
    boolean spaced = false;
    boolean tabs = false;
    boolean letters = false;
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
        commas++;
        textCommas |= !isBetweenDigits(i);
      } else if (isGap(i, c)) {
        gaps = true;
        spaced = spaced || isBetweenDigits(i);
        tabs |= c == '\t' && lines.charAt(i - 1) != ',';
      } else if (tabbed) {
        letters |= Character.isLetter(c) && !Character.isDigit(lines.charAt(Math.max(i - 1, 0)));
      }
    }
    if (tabbed && tabs && letters) {
      return '\t';
    } else if (spaced || commas == 0) {
      return ' ';
    }
    // "a b 2,5" has the form of "Route 66,5", so it takes more than this line to make it spaced.
    boolean expectsGaps = tabs || kept == ' ' || lines.dialect().decimalSign() == DecimalSign.COMMA;
    return (gaps && commas == 1 && !textCommas && expectsGaps) ? ' ' : ',';
  }

  private boolean isGap(int index, char c) {
    return Lines.isSpace(c) && !(c > ' ' && groupsThousands(index));
  }

  /** A no-break space before three digits is inside a number, if tabs or commas part the fields. */
  private boolean groupsThousands(int index) {
    return isBetweenDigits(index)
        && isBetweenDigits(index + 2)
        && Character.isDigit(at(index + 2))
        && !Character.isDigit(at(index + 4))
        && hasTabOrComma();
  }

  /** Looks once for each line, since a line may hold a million no-break spaces. */
  private boolean hasTabOrComma() {
    if (searchedLine != lines.number()) {
      searchedLine = lines.number();
      searchedLineHasOne =
          IntStream.range(0, lines.length()).anyMatch(i -> at(i) == '\t' || at(i) == ',');
    }
    return searchedLineHasOne;
  }

  private boolean isBetweenDigits(int index) {
    return Character.isDigit(at(index - 1)) && Character.isDigit(at(index + 1));
  }

  /** Returns a character of the line, or 0 beyond its ends. */
  private char at(int index) {
    return (index >= 0 && index < lines.length()) ? lines.charAt(index) : 0;
  }

  private static boolean isBare(char c) {
    return c > '"' && c < 0x80;
  }

  private void add(int from, int to) {
    int start = from;
    int end = to;
    // Spaces, one quotation mark, and spaces again. Most fields have neither.
    boolean bare = start < end && isBare(lines.charAt(start)) && isBare(lines.charAt(end - 1));
    for (int pass = 0; !bare && pass < 2; pass++) {
      while (start < end && Lines.isSpace(lines.charAt(start))) {
        start++;
      }
      while (start < end && Lines.isSpace(lines.charAt(end - 1))) {
        end--;
      }
      if (pass > 0
          || end - start < 2
          || lines.charAt(start) != '"'
          || lines.charAt(end - 1) != '"') {
        break;
      }
      start++;
      end--;
    }
    if (2 * count == bounds.length) {
      bounds = Arrays.copyOf(bounds, 2 * bounds.length);
    }
    bounds[2 * count] = start;
    bounds[2 * count++ + 1] = end;
  }
}
