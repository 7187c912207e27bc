package io.concurrentpq.examples.io;

/**
 * Joins the lines of a row whose quoted cell holds a line break, as RFC 4180 allows.
 *
 * <p>Only a quote at the start of a cell opens one, so that {@code 12" pipe} is an ordinary name. A
 * cell that spans lines must close at the end of a cell. Otherwise a stray quote could swallow the
 * rows up to the next one.
 */
final class QuotedCells {
  private static final String SEPARATORS = ",;|\t";

  private QuotedCells() {}

  /** Extends the present line until every quoted cell in it is closed. */
  static void complete(Lines lines) {
    for (int at = 0; lines.hasQuote() && at < lines.length(); at++) {
      if (lines.charAt(at) == '"' && startsCell(lines, at)) {
        at = closingQuote(lines, at);
      }
    }
  }

  private static int closingQuote(Lines lines, int opening) {
    boolean spansLines = false;
    for (int at = opening + 1; ; at++) {
      if (at == lines.length()) {
        spansLines = true;
        if (!lines.continueLine()) {
          throw notClosed(lines, opening);
        }
      } else if (lines.charAt(at) == '"') {
        if (at + 1 < lines.length() && lines.charAt(at + 1) == '"') {
          at++;
        } else if (spansLines && !endsCell(lines, at)) {
          throw notClosed(lines, opening);
        } else {
          return at;
        }
      }
    }
  }

  private static boolean startsCell(Lines lines, int quote) {
    int before = quote - 1;
    while (before >= 0 && lines.charAt(before) == ' ') {
      before--;
    }
    return before < 0 || SEPARATORS.indexOf(lines.charAt(before)) >= 0;
  }

  private static boolean endsCell(Lines lines, int quote) {
    int after = quote + 1;
    while (after < lines.length() && lines.charAt(after) == ' ') {
      after++;
    }
    return after == lines.length() || SEPARATORS.indexOf(lines.charAt(after)) >= 0;
  }

  private static BadInputException notClosed(Lines lines, int opening) {
    String cell = lines.text(opening, Math.min(lines.length(), opening + 200));
    return lines.error("the quoted cell " + Lines.quote(cell) + " has no closing quote");
  }
}
