package io.concurrentpq.examples;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.concurrentpq.examples.queues.QueueKind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SsspCommandTest {
  @TempDir Path folder;

  private Path file(String text) throws IOException {
    return Files.writeString(folder.resolve("graph"), text.replace('/', '\n'));
  }

  @Test
  void findsThePublishedDistances() throws IOException {
    for (String[] row : Cli.expected("graphs/expected.tsv")) {
      boolean large = row[0].startsWith("USA");
      for (QueueKind queue :
          large
              ? new QueueKind[] {QueueKind.BGPQ, QueueKind.PARTITION, QueueKind.STEALING}
              : QueueKind.values()) {
        Cli cli =
            Cli.run(
                "sssp",
                Cli.data("graphs/" + row[0]),
                "--source",
                row[1],
                "--threads",
                2,
                "--queue",
                queue,
                "--json");
        assertEquals(
            List.of(row).subList(2, 5),
            Stream.of("reached", "distanceSum", "maxDistance").map(cli::field).toList());
      }
    }
  }

  @Test
  void writesDistancesAndPredecessorsDespiteAZeroWeightCycle() throws IOException {
    Path csv = folder.resolve("out.csv");
    Path graph = file("10 20 5/20 30 0/30 20 0/10 30 9/40 10 1/20 20 0");
    assertEquals(
        "10", Cli.run("sssp", graph, "--source", 10, "--out", csv, "--json").field("distanceSum"));
    assertEquals(
        List.of("vertex,distance,predecessor", "10,0,", "20,5,10", "30,5,20", "40,,"),
        Files.readAllLines(csv));
    assertEquals(
        "2", Cli.run("sssp", graph, "--source", 10, "--unweighted", "--json").field("distanceSum"));
    Cli.run("sssp", graph, "--source", 10, "--out", graph).assertRefused("is an input");
  }

  @Test
  void anOverflowOnALongerPathDoesNotMatter() throws IOException {
    Path graph = file("1 2 5/2 3 9223372036854775807/1 3 7");
    assertEquals("12", Cli.run("sssp", graph, "--source", 1, "--json").field("distanceSum"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          p sp 2 1/a 1 2 -5 | line 2: the weight '-5' is negative
          p sp 3 2/a 1 2 5 | cut off after 1 of 2 arcs
          p sp 3 2/a 1 2 5/a 2 3 | line 3: expected 'a FROM TO WEIGHT'
          p sp 2 1/a 1 2 5/a 2 1 5 | line 3: there are more arcs
          p sp 2 1/a 1 7 5 | line 2: the vertex id '7' is over the limit of 2
          p sp 2 1/a 0 2 5 | ids run from 0 to 2
          p sp 99999999999 1 | line 1: the number of vertices '99999999999' is over the limit
          p sp 100000000 500000000/a 1 2 3 | cut off
          c nothing else | no arcs
          from,to | no arcs
          5 6 | the source 1 is not a vertex
          1 2 3/2 3 | line 2: expected 3 fields
          1 2 1e999 | over the limit
          1;2;3,5,0 | '3,5,0' is not a plain number
          1 2 1,000 | '1,000' could be 1 or 1000
          1,2,3/#NAME?,2,3 | line 2: the vertex id '#NAME?'
          1 2/#REF!,2 | line 2: the vertex id '#REF!'
          1,,3 | the vertex id is empty
          1 2 9000000000000000000/2 3 9000000000000000000 | the distance to vertex 3 overflows
          1 2 9000000000000000000/1 3 9000000000000000000 | the sum of the distances overflows
          """)
  void refusesBadFilesInOneLine(String text, String message) throws IOException {
    Path file = file(text);
    Cli cli = Cli.run("sssp", file, "--source", 1);
    cli.assertRefused(message);
    cli.assertRefused(file.toString());
  }

  @Test
  void refusesBadArgumentsInOneLine() throws IOException {
    Cli.run("sssp", folder.resolve("absent"), "--source", 1).assertRefused("no such file");
    Cli.run("sssp", folder, "--source", 1).assertRefused(folder.toString());
    Cli.run("sssp", file("1 2"), "--source", 1, "--threads", 0).assertRefused("--threads");
    Cli.run("sssp", file("1 2"), "--source", 1, "--queue", "heap").assertRefused("bgpq-bottom-up");
    Cli.run("sssp", file("1 2")).assertRefused("--source");
  }

  @Test
  void theDemoChecksOneThreadAndEveryQueue() {
    Cli cli = Cli.run("demo", "--side", 40);
    assertEquals(0, cli.status());
    assertEquals(
        1 + QueueKind.values().length,
        cli.out().lines().filter(line -> line.endsWith(" correct")).count());
    assertEquals("true", Cli.run("demo", "--side", 5, "--json").field("correct"));
  }
}
