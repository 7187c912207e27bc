package io.concurrentpq.examples.io;

import java.math.BigDecimal;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The two ways to write a number. Under each, the other sign may group the thousands. */
public enum DecimalSign {
  POINT('.', ','),
  COMMA(',', '.');

  private static final int MAX_LENGTH = 60;

  private final char sign;
  private final Pattern plain;
  private final Pattern grouped;
  private final Pattern groupMark;

  DecimalSign(char sign, char other) {
    String mark = "[" + other + " '’]";
    this.sign = sign;
    this.plain =
        Pattern.compile("[-+]?(\\d+S?\\d*|S\\d+)([eE][-+]?\\d{1,3})?".replace("S", "\\" + sign));
    // India groups by two, left of the last three digits.
    this.grouped =
        Pattern.compile(
            "[-+]?[1-9]\\d{0,2}("
                + mark
                + ")((\\d{3}\\1)*|(\\d{2}\\1)+)\\d{3}(\\"
                + sign
                + "\\d*)?");
    this.groupMark = Pattern.compile(mark);
  }

  /** Finds a sign by its name, or by the character itself. */
  public static DecimalSign named(String name) {
    for (DecimalSign one : values()) {
      if (one.toString().equalsIgnoreCase(name) || name.equals(String.valueOf(one.sign))) {
        return one;
      }
    }
    throw new IllegalArgumentException(
        "unknown decimal sign '" + name + "'; choose point or comma");
  }

  /** Returns the number that a {@linkplain Spelling#fold folded} text spells, or null if none. */
  public @Nullable BigDecimal read(String text) {
    if (text.length() > MAX_LENGTH) {
      return null;
    } else if (isDigitsAndSign(text) || plain.matcher(text).matches()) {
      return new BigDecimal(text.replace(sign, '.'));
    } else if (grouped.matcher(text).matches()) {
      return new BigDecimal(groupMark.matcher(text).replaceAll("").replace(sign, '.'));
    }
    return null;
  }

  /** Spares most numbers the patterns. */
  private boolean isDigitsAndSign(String text) {
    int signAt = text.indexOf(sign);
    for (int i = 0; i < text.length(); i++) {
      if (i != signAt && (text.charAt(i) < '0' || text.charAt(i) > '9')) {
        return false;
      }
    }
    return signAt > 0;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
