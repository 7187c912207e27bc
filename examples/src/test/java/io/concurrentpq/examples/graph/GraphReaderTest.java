package io.concurrentpq.examples.graph;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.examples.io.BadInputException;
import io.concurrentpq.examples.io.Lines;
import io.concurrentpq.examples.io.Savings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GraphReaderTest {
  @TempDir Path folder;

  @Test
  void everySpellingOfAGraphReadsTheSame() throws IOException {
    for (int seed = 0; seed < 400; seed++) {
      Random random = new Random(31L * seed * seed);
      int form = seed % 4;
      int count = 1 + random.nextInt(seed % 40 < 4 ? 3000 : 30);
      int firstId = random.nextInt(2);
      long idStep = form == 0 ? 1 : 1 + random.nextInt(1_000_000_000);
      String separator = form < 2 ? " " : Savings.pick(random, " ", "\t", ",", ", ", ";", "  ");
      List<String> lines = new ArrayList<>();
      if (form < 2) {
        lines.addAll(List.of("c roads, more or less", form == 0 ? "p sp 900 " + count : "c", "c"));
      } else {
        lines.add(
            Savings.pick(
                random,
                "# a comment",
                form == 2
                    ? "u" + separator + "v"
                    : String.join(separator, "source", "target", "weight")));
      }
      List<List<Long>> arcs = new ArrayList<>();
      for (int i = 0; i < count; i++) {
        List<Long> arc =
            List.of(
                (firstId + random.nextInt(900)) * idStep,
                (firstId + random.nextInt(900)) * idStep,
                form == 2 ? 1 : random.nextLong(1L << 62));
        arcs.add(arc);
        lines.add(
            (form < 2 ? "a " : "")
                + arc.stream()
                    .limit(form == 2 ? 2 : 3)
                    .map(String::valueOf)
                    .collect(Collectors.joining(separator)));
      }
      arcs.sort(Comparator.comparing(arc -> arc.get(0)));
      assertEquals(arcs, read(Savings.save(lines, random)), "seed " + seed);
    }
  }

  @Test
  void namedColumnsMayComeInAnyOrder() throws IOException {
    assertEquals(
        List.of(List.of(1L, 2L, 30L)),
        read("Weight,\"Target\",Source,Label\n30.0,2,1,High St\n".getBytes(UTF_8)));
  }

  @Test
  void aCutOffGzipFileIsRefusedWhereverItEnds() throws IOException {
    byte[] whole = Savings.gzip("1 2\n2 3\n3 4\n".getBytes(UTF_8));
    for (int length = 2; length < whole.length; length++) {
      byte[] cut = Arrays.copyOf(whole, length);
      String message = assertThrows(BadInputException.class, () -> read(cut)).getMessage();
      assertTrue(message.contains("cut off"), message);
    }
  }

  @Test
  void anEndlessLineIsRefused() throws IOException {
    byte[] bomb = Savings.gzip("1".repeat(Lines.MAX_LINE_LENGTH + 1).getBytes(UTF_8));
    assertTrue(
        assertThrows(BadInputException.class, () -> read(bomb)).getMessage().contains("limit"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "c x\np sp 3 2\na 1 2 5\na 2 3 7\n",
        "from,to,weight\n1,2,5\n2,3,7\n",
        "p edge 3 2\ne 1 2\ne 2 3\n",
        "Source,Target,Type,Weight\n\"a, b\",Oslo,Undirected,0.5\nOslo,1,Directed,2\n",
        "a b\nb c\nc 1\n",
        "%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 .5\n3 2 7e0\n",
        "% sym posweighted\n% 2 3 3\n2 1 4 99\n3 2 1 99\n",
        "4 2 11\n7 2 5\n7 1 5 3 7\n7 2 7\n7\n"
      })
  void damageGetsAMessage(String text) throws IOException {
    Savings.assertSurvivesDamage(
        folder.resolve("graph"), text, file -> GraphReader.read(file, Hints.NONE));
  }

  private List<List<Long>> read(byte[] bytes) throws IOException {
    Graph graph = GraphReader.read(Files.write(folder.resolve("graph"), bytes), Hints.NONE).graph();
    List<List<Long>> arcs = new ArrayList<>();
    for (int vertex = 0; vertex < graph.vertices(); vertex++) {
      for (int arc = graph.firstArc(vertex); arc < graph.firstArc(vertex + 1); arc++) {
        arcs.add(
            List.of(
                Long.valueOf(graph.label(vertex)),
                Long.valueOf(graph.label(graph.head(arc))),
                graph.weight(arc)));
      }
    }
    return arcs;
  }
}
