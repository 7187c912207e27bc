package io.concurrentpq.examples.io;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.nio.charset.Charset;
import java.util.zip.GZIPInputStream;

/** Opens a file as text, finding its compression and encoding from its content. */
final class Decoding {
  private static final int SNIFFED = 4;

  private Decoding() {}

  static Reader open(InputStream file) throws IOException {
    PushbackInputStream in = new PushbackInputStream(file, SNIFFED);
    byte[] head = peek(in);
    if (head[0] == 0x1f && head[1] == (byte) 0x8b) {
      in = new PushbackInputStream(new GZIPInputStream(in, 1 << 16), SNIFFED);
      head = peek(in);
    }
    return new InputStreamReader(in, Charset.forName(encoding(head)));
  }

  /** Returns the first bytes, padded with spaces. */
  private static byte[] peek(PushbackInputStream in) throws IOException {
    byte[] head = {' ', ' ', ' ', ' '};
    in.unread(head, 0, in.readNBytes(head, 0, SNIFFED));
    return head;
  }

  // Our formats start with ASCII, so zero bytes give a wide encoding away even without a mark.
  // Other code pages matter only in comments, where a replacement character does no harm.
  private static String encoding(byte[] head) {
    boolean littleEndian =
        (head[0] == (byte) 0xff && head[1] == (byte) 0xfe) || (head[0] != 0 && head[1] == 0);
    if (littleEndian) {
      return head[2] == 0 && head[3] == 0 ? "UTF-32LE" : "UTF-16LE";
    } else if (head[0] == 0) {
      return head[1] == 0 ? "UTF-32BE" : "UTF-16BE";
    }
    return head[0] == (byte) 0xfe && head[1] == (byte) 0xff ? "UTF-16BE" : "UTF-8";
  }
}
