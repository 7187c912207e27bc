package io.concurrentpq.examples.io;

import java.text.Normalizer;

/** Gives one spelling to texts that differ only by the keyboard or program that wrote them. */
public final class Spelling {
  /** Soft hyphen, zero-width space, direction marks, word joiner and byte-order mark. */
  private static final String INVISIBLE = "\u00ad\u200b\u200e\u200f\u2060\ufeff";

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
      } else if (Character.UnicodeBlock.of(c)
          == Character.UnicodeBlock.HALFWIDTH_AND_FULLWIDTH_FORMS) {
        folded.append(Normalizer.normalize(String.valueOf(c), Normalizer.Form.NFKC));
      } else if (INVISIBLE.indexOf(c) < 0) {
        folded.append(c == '−' ? '-' : c);
      }
    }
    return Normalizer.normalize(folded, Normalizer.Form.NFC).strip();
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
