package io.concurrentpq.examples.io;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.CharBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Supplier;

/** Streams the lines of a text file that are not blank, without making a string of each. */
public final class Lines implements AutoCloseable {
  public static final int MAX_LINE_LENGTH = 1 << 22;

  /** Stands for bytes that the file's encoding does not allow. */
  public static final char UNDECODABLE = 0xfffd;

  /** Starts a terminal's colour code, or another alphabet in ISO-2022. */
  public static final char ESCAPE = 0x1b;

  public static final String HAS_ESCAPES =
      "has escape codes; remove a terminal's colours, or pass an --encoding such as ISO-2022-JP";

  /** The most characters of blank lines and comments in a row. A small gzip can hold billions. */
  private static final int MAX_IDLE = 1 << 23;

  /** About how far {@link #lookAhead} goes. */
  private static final int HORIZON = 1 << 20;

  private static final char BYTE_ORDER_MARK = 0xfeff;
  private static final char END_OF_DOS_FILE = 0x1a;

  private final Path file;
  private final Dialect dialect;
  private final Reader reader;
  private char[] chunk = new char[1 << 15];
  private int position;
  private int limit;
  private boolean afterCarriageReturn;

  private char[] line = new char[256];
  private int length;
  private boolean hasQuote;
  private long number;

  /** How many further lines of the file {@link #continueLine} has added to the present one. */
  private int continuations;

  private boolean lookingAhead;
  private boolean skipped;
  private int idle;

  private Lines(Path file, Dialect dialect, Reader reader) {
    this.dialect = dialect;
    this.file = file;
    this.reader = reader;
  }

  public static Lines open(Path file) {
    return open(file, Dialect.UNSTATED);
  }

  public static Lines open(Path file, Dialect dialect) {
    try {
      InputStream in = Files.newInputStream(file);
      try {
        return new Lines(file, dialect, Decoding.open(in, dialect.encoding()));
      } catch (IOException e) {
        in.close();
        throw e;
      }
    } catch (IOException e) {
      throw new BadInputException(file, BadInputException.describe(e));
    }
  }

  /** Moves to the next line that is not blank, trimmed. Returns false at the end of the file. */
  public boolean next() {
    while (nextEvenIfBlank()) {
      if (length > 0) {
        return true;
      }
      skip();
    }
    return false;
  }

  /** As {@link #next}, for a format in which a blank line means something. */
  public boolean nextEvenIfBlank() {
    idle = skipped ? idle : 0;
    skipped = false;
    length = 0;
    hasQuote = false;
    try {
      boolean found = startLine();
      if (found) {
        number += 1 + continuations;
        continuations = 0;
        readToLineEnd();
      }
      return found;
    } catch (IOException e) {
      throw error(BadInputException.describe(e));
    }
  }

  /**
   * Adds a line break and the file's next line to the present one, which keeps its number. Returns
   * false at the end of the file.
   */
  boolean continueLine() {
    try {
      if (!startLine()) {
        return false;
      }
      continuations++;
      append('\n');
      readToLineEnd();
      return true;
    } catch (IOException e) {
      throw error(BadInputException.describe(e));
    }
  }

  /** Says that the present line holds no data. */
  public void skip() {
    skipped = true;
    pass(length + 1);
  }

  /** Lets a look read from the start of the file, and then goes back there. */
  public <T> T lookAhead(Supplier<T> look) {
    lookingAhead = true;
    T seen = look.get();
    lookingAhead = false;
    afterCarriageReturn = false;
    skipped = false;
    position = 0;
    number = 0;
    continuations = 0;
    return seen;
  }

  /** Returns whether a look has seen enough. */
  public boolean isPastHorizon() {
    return position > HORIZON;
  }

  /** Returns as much of the line as it takes to tell what kind it is. */
  public String start() {
    return text(0, Math.min(length, 200));
  }

  /** Returns whether the present line has a double quote. */
  boolean hasQuote() {
    return hasQuote;
  }

  public int length() {
    return length;
  }

  public char charAt(int index) {
    return line[index];
  }

  public String text(int start, int end) {
    return new String(line, start, end - start);
  }

  public Dialect dialect() {
    return dialect;
  }

  public long number() {
    return number;
  }

  /** Returns an exception that names the file and the present line. */
  public BadInputException error(String cause) {
    return error(number, cause);
  }

  /** Returns an exception that names the file and a line that has been read. */
  public BadInputException error(long lineNumber, String cause) {
    // A garbled header or no-break space shows up as some other fault, perhaps in a later line.
    String advice =
        cause.indexOf(UNDECODABLE) < 0
                && CharBuffer.wrap(chunk, 0, limit).chars().noneMatch(c -> c == UNDECODABLE)
            ? ""
            : dialect.encoding() == null
                ? "; the file is not UTF-8, so pass --encoding NAME, such as windows-1252, or save the file as UTF-8"
                : "; the file is not in " + dialect.encoding() + ", so pass another --encoding";
    return lineNumber == 0
        ? new BadInputException(file, cause + advice)
        : new BadInputException(file, lineNumber, cause + advice);
  }

  /**
   * Quotes a piece of the file for a message: short, and with nothing that a terminal would obey.
   */
  public static String quote(String text) {
    String shown = text.length() > 40 ? text.substring(0, 40) + "..." : text;
    return "'"
        + shown.replace('\t', ' ').replace("\n", "\\n").replaceAll("[\\p{C}\\p{Zl}\\p{Zp}]", "?")
        + "'";
  }

  static boolean isSpace(char c) {
    return c <= ' '
        ? c == ' ' || c == '\t' || c == '\f' || c == END_OF_DOS_FILE
        : c >= 0xa0 && (Character.isSpaceChar(c) || c == BYTE_ORDER_MARK);
  }

  /** Moves past the second half of a CRLF, and returns whether another line follows. */
  private boolean startLine() throws IOException {
    if (afterCarriageReturn && fill() && chunk[position] == '\n') {
      position++;
    }
    afterCarriageReturn = false;
    return fill();
  }

  private void readToLineEnd() throws IOException {
    while (fill()) {
      char c = chunk[position++];
      afterCarriageReturn = c == '\r';
      if (c == '\n' || c == '\r') {
        break;
      } else if (c == 0) {
        throw error("this is not a text file");
      } else if (c == ESCAPE && length == 0 && number == 1) {
        // It would hide a format's first line, and the rest might pass for another format.
        throw error("the line " + HAS_ESCAPES);
      } else if (length > 0 || !isSpace(c)) {
        append(c);
        appendPlainRun();
      } else {
        pass(1);
      }
    }
    while (length > 0 && isSpace(line[length - 1])) {
      length--;
      pass(1);
    }
  }

  private void pass(int characters) {
    idle += characters;
    if (idle > MAX_IDLE) {
      throw error("blank lines and comments go on past the limit of " + MAX_IDLE + " characters");
    }
  }

  private void append(char c) {
    hasQuote |= c == '"';
    if (length == line.length) {
      if (length == MAX_LINE_LENGTH) {
        String subject = continuations == 0 ? "the line" : "the quoted cell that starts here";
        throw error(subject + " is longer than the limit of " + MAX_LINE_LENGTH + " characters");
      }
      line = Arrays.copyOf(line, 2 * length);
    }
    line[length++] = c;
  }

  /** Most of a file passes here, past the checks that only control characters and quotes need. */
  private void appendPlainRun() {
    int end = Math.min(limit, position + line.length - length);
    int from = position;
    int to = length;
    while (from < end && chunk[from] >= ' ' && chunk[from] != '"') {
      line[to++] = chunk[from++];
    }
    position = from;
    length = to;
  }

  private boolean fill() throws IOException {
    if (position == limit) {
      if (!lookingAhead) {
        position = 0;
      } else if (limit == chunk.length) {
        chunk = Arrays.copyOf(chunk, 2 * limit);
      }
      limit = position + Math.max(0, reader.read(chunk, position, chunk.length - position));
    }
    return position < limit;
  }

  @Override
  public void close() {
    try {
      reader.close();
    } catch (IOException e) {
      throw error(BadInputException.describe(e));
    }
  }
}
