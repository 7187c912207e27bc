package io.concurrentpq.examples;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The outcome of running the command in this JVM. */
record Cli(int status, String out, String err) {

  static Cli run(Object... args) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    var command =
        Cpq.commandLine().setOut(new PrintWriter(out, true)).setErr(new PrintWriter(err, true));
    int status = Cpq.run(command, Stream.of(args).map(Object::toString).toArray(String[]::new));
    return new Cli(status, out.toString(), err.toString());
  }

  /** Returns a file of the public data, or skips the test. */
  static Path data(String name) {
    Path folder = Path.of(System.getProperty("data", "../../shared/data"));
    if (!Files.isDirectory(folder)) {
      System.out.println(
          "Skipping a real-data test: there is no folder " + folder + " (set -Ddata)");
    }
    assumeTrue(Files.isDirectory(folder), "no real data");
    return folder.resolve(name);
  }

  static List<String[]> expected(String name) throws IOException {
    return Files.readAllLines(data(name)).stream().skip(1).map(line -> line.split("\t")).toList();
  }

  String field(String name) {
    assertEquals(0, status, err);
    Matcher matcher = Pattern.compile("\"" + name + "\":(\\[[^]]*]|[^,}]*)").matcher(out);
    assertTrue(matcher.find(), out);
    return matcher.group(1);
  }

  void assertRefused(String naming) {
    assertEquals(2, status, out + err);
    assertEquals("", out);
    assertEquals(1, err.lines().count(), err);
    assertTrue(err.contains(naming), err);
  }
}
