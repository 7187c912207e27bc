package io.concurrentpq.examples.io;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** Streams the lines of a text file that are not blank, without making a string of each. */
public final class Lines implements AutoCloseable {
  public static final int MAX_LINE_LENGTH = 1 << 22;

  private static final char BYTE_ORDER_MARK = 0xfeff;
  private static final char END_OF_DOS_FILE = 0x1a;

  private final Path file;
  private final Reader reader;
  private final char[] chunk = new char[1 << 15];
  private int position;
  private int limit;
  private boolean afterCarriageReturn;

  private char[] line = new char[256];
  private int length;
  private long number;

  private Lines(Path file, Reader reader) {
    this.file = file;
    this.reader = reader;
  }

  public static Lines open(Path file) {
    try {
      InputStream in = Files.newInputStream(file);
      try {
        return new Lines(file, Decoding.open(in));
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
    try {
      while (readLine()) {
        while (length > 0 && isSpace(line[length - 1])) {
          length--;
        }
        if (length > 0) {
          return true;
        }
      }
      return false;
    } catch (IOException e) {
      throw error(BadInputException.describe(e));
    }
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

  public long number() {
    return number;
  }

  /** Returns an exception that names the file and the present line. */
  public BadInputException error(String cause) {
    return number == 0
        ? new BadInputException(file, cause)
        : new BadInputException(file, number, cause);
  }

  /**
   * Quotes a piece of the file for a message: short, and with nothing that a terminal would obey.
   */
  public static String quote(String text) {
    String shown = text.length() > 40 ? text.substring(0, 40) + "..." : text;
    return "'" + shown.replaceAll("[\\p{C}\\p{Zl}\\p{Zp}]", "?") + "'";
  }

  static boolean isSpace(char c) {
    return c <= ' '
        ? c == ' ' || c == '\t' || c == '\f' || c == END_OF_DOS_FILE
        : c >= 0xa0 && (Character.isSpaceChar(c) || c == BYTE_ORDER_MARK);
  }

  private boolean readLine() throws IOException {
    length = 0;
    if (!fill()) {
      return false;
    }
    if (afterCarriageReturn && chunk[position] == '\n') {
      position++;
      if (!fill()) {
        return false;
      }
    }
    number++;
    while (fill()) {
      char c = chunk[position++];
      afterCarriageReturn = c == '\r';
      if (c == '\n' || c == '\r') {
        break;
      } else if (c == 0) {
        throw error("this is not a text file");
      } else if (length > 0 || !isSpace(c)) {
        append(c);
      }
    }
    return true;
  }

  private void append(char c) {
    if (length == line.length) {
      if (length == MAX_LINE_LENGTH) {
        throw error("the line is longer than the limit of " + MAX_LINE_LENGTH + " characters");
      }
      line = Arrays.copyOf(line, 2 * length);
    }
    line[length++] = c;
  }

  private boolean fill() throws IOException {
    if (position == limit) {
      position = 0;
      limit = Math.max(0, reader.read(chunk));
    }
    return limit > 0;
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
