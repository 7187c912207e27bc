package io.concurrentpq.examples.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/** Opens a file as text, finding its compression and encoding from its content. */
final class Decoding {
  private static final int SNIFFED = 262;

  private static final String MARKED = "(?s)(\\xef\\xbb\\xbf|\\xff\\xfe|(\\x00\\x00)?\\xfe\\xff).*";

  /** Archives, by what their first bytes match. */
  private static final List<Map.Entry<String, String>> PACKED =
      List.of(
          Map.entry("PK[\\x03\\x05][\\x04\\x06].*", "zip"),
          Map.entry("BZh[1-9](1AY&SY|\\x17rE8).*", "bzip2"),
          Map.entry("\\xfd7zXZ.*", "xz"),
          Map.entry("7z\\xbc\\xaf.*", "7z"),
          Map.entry("\\(\\xb5/\\xfd.*", "zstd"),
          Map.entry(".{256}\\x00ustar", "tar"));

  private Decoding() {}

  static Reader open(InputStream file, @Nullable Charset stated) throws IOException {
    PushbackInputStream in = new PushbackInputStream(file, SNIFFED);
    byte[] head = peek(in);
    if (head[0] == 0x1f && head[1] == (byte) 0x8b) {
      in = new PushbackInputStream(new GZIPInputStream(in, 1 << 16), SNIFFED);
      head = peek(in);
    }
    for (Map.Entry<String, String> packed : PACKED) {
      if (new String(head, ISO_8859_1).matches("(?s)" + packed.getKey())) {
        throw new IOException(
            "this is a "
                + packed.getValue()
                + " file; unpack it first, as only gzip is read as it is");
      }
    }
    return new InputStreamReader(in, choose(head, stated));
  }

  /** A byte-order mark outranks the user, whose one flag may be meant for another file. */
  private static Charset choose(byte[] head, @Nullable Charset stated) {
    Charset found = Charset.forName(encoding(head));
    if (stated == null || new String(head, ISO_8859_1).matches(MARKED)) {
      return found;
    }
    // The name UTF-16 leaves the byte order open.
    return found.name().startsWith(stated.name()) ? found : stated;
  }

  /** Returns the first bytes, padded with spaces. */
  private static byte[] peek(PushbackInputStream in) throws IOException {
    byte[] head = new byte[SNIFFED];
    Arrays.fill(head, (byte) ' ');
    in.unread(head, 0, in.readNBytes(head, 0, SNIFFED));
    return head;
  }

  // Our formats start with ASCII, so zero bytes give a wide encoding away even without a mark.
  // Another code page does no harm in comments, and a name that it has garbled is refused.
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
