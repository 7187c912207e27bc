package io.concurrentpq.examples.io;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.contract.Rounds;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.zip.GZIPOutputStream;

/** The ways in which one text reaches us. */
public final class Savings {

  private Savings() {}

  /** Returns the lines as some editor, chosen at random, would have saved them. */
  public static byte[] save(List<String> lines, Random random) throws IOException {
    String newline = pick(random, "\n", "\r\n", "\r");
    StringBuilder text = new StringBuilder(pick(random, "", "\uFEFF"));
    for (String line : lines) {
      text.append(pick(random, "", "", "", newline, " " + newline));
      text.append(line).append(pick(random, "", "", " ", "\t ")).append(newline);
    }
    text.setLength(text.length() - (random.nextBoolean() ? newline.length() : 0));
    byte[] bytes = text.toString().getBytes(pick(random, "UTF-8", "UTF-8", "UTF-16LE", "UTF-16BE"));
    return random.nextBoolean() ? bytes : gzip(bytes);
  }

  public static byte[] gzip(byte[] bytes) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(bytes);
    }
    return packed.toByteArray();
  }

  public static String pick(Random random, String... choices) {
    return choices[random.nextInt(choices.length)];
  }

  /**
   * Damages the text in many ways; the reader may accept or refuse each, but in no other way fail.
   */
  public static void assertSurvivesDamage(Path file, String text, Consumer<Path> reader)
      throws IOException {
    Random random = new Random(1);
    int refused = 0;
    int rounds = Rounds.of(400);
    for (int round = 0; round < rounds; round++) {
      StringBuilder damaged = new StringBuilder(text);
      for (int edits = 0; edits < 2; edits++) {
        int at = random.nextInt(damaged.length() + 1);
        damaged.replace(
            at,
            at + random.nextInt(round % 9 == 0 ? 999 : 3),
            pick(
                random,
                "",
                "-",
                "0",
                "99999999999",
                ",",
                "\"",
                "\n",
                " ",
                ".",
                "e9",
                "x",
                "\0",
                ";"));
      }
      Files.writeString(file, damaged);
      try {
        reader.accept(file);
      } catch (BadInputException e) {
        assertTrue(e.getMessage().startsWith(file.toString()), e.getMessage());
        assertEquals(1, e.getMessage().lines().count());
        refused++;
      }
    }
    assertTrue(refused > rounds / 10, refused + " refused");
  }
}
