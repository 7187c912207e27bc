package io.concurrentpq.examples.io;

import static java.lang.Character.UnicodeBlock.HALFWIDTH_AND_FULLWIDTH_FORMS;

import java.text.Normalizer;
import java.util.Locale;
import java.util.regex.Pattern;

/** Gives one spelling to texts that differ only by the keyboard or program that wrote them. */
public final class Spelling {
  /** Soft hyphen, zero-width space, direction marks, word joiner and byte-order mark. */
  private static final String INVISIBLE = "\u00ad\u200b\u200e\u200f\u2060\ufeff";

  private static final Pattern SPACES = Pattern.compile("\\s+");

  private Spelling() {}

  /**
   * Returns the text with plain spaces, ASCII digits, letters of the usual width and composed
   * accents. NFKC would go too far: x² and x2 are two names.
   */
  public static String fold(String text) {
    if (isAscii(text)) {
      return text;
    }
    StringBuilder folded = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (Character.isSpaceChar(c)) {
        folded.append(' ');
      } else if (Character.isDigit(c)) {
        folded.append(Character.digit(c, 10));
      } else if (HALFWIDTH_AND_FULLWIDTH_FORMS.equals(Character.UnicodeBlock.of(c))) {
        folded.append(Normalizer.normalize(String.valueOf(c), Normalizer.Form.NFKC));
      } else if (INVISIBLE.indexOf(c) < 0) {
        folded.append(c == '−' ? '-' : c);
      }
    }
    return Normalizer.normalize(folded, Normalizer.Form.NFC).strip();
  }

  /**
   * Returns the {@linkplain #fold folded} text in one case, with one space for each run of them.
   */
  public static String outline(String text) {
    // Upper case first, so that ß and SS agree.
    String uncased = fold(text).toUpperCase(Locale.ROOT).toLowerCase(Locale.ROOT);
    return SPACES.matcher(uncased).replaceAll(" ").strip();
  }

  private static boolean isAscii(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) > 0x7f) {
        return false;
      }
    }
    return true;
  }
}
