package io.concurrentpq.examples;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.concurrentpq.examples.io.Savings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Graphs as the public collections publish them. A slash parts the lines. */
class PublishedFormatsTest {
  @TempDir Path folder;

  private Cli run(byte[] bytes, String flags) throws IOException {
    List<Object> args =
        new ArrayList<>(List.of("sssp", Files.write(folder.resolve("g"), bytes), "--json"));
    args.addAll(flags == null ? List.of() : List.of(flags.split(" ")));
    args.addAll(args.toString().contains("--source") ? List.of() : List.of("--source", 1));
    return Cli.run(args.toArray());
  }

  private Cli run(String text, String flags) throws IOException {
    return run(text.replace('/', '\n').replace("~", "\t").getBytes(UTF_8), flags);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          %%MatrixMarket matrix coordinate integer symmetric/3 3 2/2 1 5/3 2 7 | | matrix-market 3 4 undirected 3 3 17
          %%MatrixMarket matrix coordinate integer general/% note/3 3 2/1 2 5/1 3 90 | | matrix-market 3 2 directed 3 3 95
          %MatrixMarket matrix coordinate pattern symmetric/4 4 2/2 1/3 2 | | matrix-market 4 4 undirected none 3 3
          %%MatrixMarket matrix coordinate real general/2 2 1/1 2 1.2345678901234567e-25 | | matrix-market 2 1 directed 3 2 0.00000000000000000000000012345678901234567
          %%MatrixMarket matrix coordinate real symmetric/2 2 2/1 1 4/2 1 -1 | --unweighted | matrix-market 2 3 undirected none 2 1
          % sym unweighted/2 1/3 2 | | konect 3 4 undirected none 3 3
          % asym positive/% 2 3 3/1 2 9 1000000000/2 3 9 1000000001 | | konect 3 2 directed none 3 3
          % asym posweighted/1 2 .5 77/2 3 2 78 | | konect 3 2 directed 3 3 3
          Source,Target,Type,Id,Label,Weight/2,1,Undirected,0,,1.0/3,2,Undirected,1,,2.0 | | edges 3 4 undirected weight 3 4
          Source,Target,Type/2,1,Undirected/3,2,Directed | | edges 3 3 mixed none 2 1
          `# Undirected graph: x.txt/2~1/3~2` | | edges 3 4 undirected none 3 3
          2 1/3 2 | --undirected | edges 3 4 undirected none 3 3
          id,u,v/0,1,2/1,2,3 | | edges 3 2 directed none 3 3
          ,source,target,minutes/0,1,2,6 | --columns=source,target,minutes | edges 2 1 directed minutes 2 6
          source,target,minutes/1,2,6 | | edges 2 1 directed minutes 2 6
          source,target,length,weight/1,2,9,4 | | edges 2 1 directed weight 2 4
          source,target,timestamp/1,2,1500000000 | | edges 2 1 directed none 2 1
          7 1 2 9/8 2 3 9 | --columns=2,3,1 | edges 3 2 directed 1 3 22
          source,target/1,Oslo/Oslo,Bergen | | edges 3 2 directed none 3 3
          Oslo,Bergen/1,Oslo | | edges 3 2 directed none 3 3
          a b/b c/c d/d e/e f | --source=a | edges 6 5 directed none 6 15
          Oslo Bergen | --source=Oslo | edges 2 1 directed none 2 1
          city1,city2,km/Oslo,Bergen,460 | --source=Oslo | edges 2 1 directed km 2 460
          From Node~To Node/1~New York/New York~Los Angeles | | edges 3 2 directed none 3 3
          116374117927631468606 1/1 116374117927631468607 | | edges 3 2 directed none 2 1
          1 2 0.5/2 3 1.25 | | edges 3 2 directed 3 3 2.25
          1 2 0.1/2 3 0.2/1 3 0.30000000000000004/3 4 1.000 | | edges 4 4 directed 3 4 1.7
          1 2 0.5/2 3 -1 | --unweighted | edges 3 2 directed none 3 3
          c,d/1,2/2,3 | | edges 3 2 directed none 3 3
          c=====/p sp 2 1/a 1 2 5/c----- | | dimacs 2 1 directed 4 2 5
          c x/p edge 3 2/e 2 1/e 3 2 | | dimacs 3 4 undirected none 3 3
          % note/4 2/2/1 4//2/ | | metis 4 4 undirected none 3 3
          3 2 011 2/8 8 2 5/8 8 1 5 3 7/8 8 2 7 | | metis 3 4 undirected after each neighbour 3 17
          3 3/2 3/1 3/1 2 | --format=metis | metis 3 6 undirected none 3 2
          3 3/2 3/1 3/1 2 | --format=edges | edges 3 4 directed none 3 2
          3 2/1 2/2 3 | | edges 3 3 directed none 3 3
          """)
  void readsAndSaysHow(String text, String flags, String expected) throws IOException {
    Cli cli = run(text, flags);
    assertEquals(
        expected,
        Stream.of(
                "format", "vertices", "arcs", "direction", "weightColumn", "reached", "distanceSum")
            .map(field -> cli.field(field).replace("\"", ""))
            .collect(Collectors.joining(" ")));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          %%MatrixMarket matrix coordinate integer general/2 3 2/1 2 5/1 3 90 | | only a square one
          %%MatrixMarket matrix coordinate integer general/2 2 2/1 2 5 | | cut off after 1 of 2
          %%MatrixMarket matrix coordinate integer general/2 2 1/0 1 5 | | counts from 1
          %%MatrixMarket matrix coordinate real general/2 2 1/1 2 -5 | | --unweighted
          %%MatrixMarket matrix coordinate complex general/2 2 0 | | --unweighted
          %%MatrixMarket matrix array real general/1 1/5 | | dense
          % bip unweighted/1 1 | | bipartite
          % sym dynamic/1 2 +1 7 | | dynamic
          p max 2 1/n 1 s/n 2 t/a 1 2 5 | | maximum-flow
          p sp 2 1/a 1 2 5 | --columns=1,2 | --columns is for tables
          3 3/2 3/1 3/1 2 | | --format metis or --format edges
          3 2/2/1 3 | | cut off
          3 2/2/3 1/1 | --format=metis | only one of its ends
          source,target,length,cost/1,2,9,4 | | --columns FROM,TO[,WEIGHT] or --unweighted
          id,a,b/0,1,2 | | --columns
          source,type,weight/1,Directed,2 | | --columns
          %%xMatrixMarket matrix coordinate real general/2 2 1/1 2 5 | | expected '%%MatrixMarket
          1 2 3 4/2 3 4 5 | | --columns
          source,target/1,2 | --columns=source,goal | no column
          1 2 | --columns=1 | --columns takes
          1 2 | --format=gml | matrix-market
          <?xml version="1.0"?>/<graphml> | | GraphML
          Creator "x"/graph/[ | | GML
          graph [/node [ | | GML
          *Vertices 2/1 "a" | | Pajek
          digraph G { | | DOT
          """)
  void refusesByName(String text, String flags, String message) throws IOException {
    run(text, flags).assertRefused(message);
  }

  @Test
  void aColumnOfTimesNeedsAWordFromTheUser() throws IOException {
    String text =
        IntStream.range(1, 10)
            .mapToObj(i -> i + " 0 108204096" + i)
            .collect(Collectors.joining("/"));
    run(text, null).assertRefused("timestamps; pass --unweighted");
    assertEquals("1082040961", run(text, "--columns=1,2,3").field("distanceSum"));
  }

  @Test
  void archivesAndOtherCodePagesAreRefusedByName() throws IOException {
    run("PK\3\4\24\0".getBytes(ISO_8859_1), null).assertRefused("zip file; unpack");
    run("BZh91AY&SY".getBytes(ISO_8859_1), null).assertRefused("bzip2");
    run(Savings.gzip(("g" + "\0".repeat(256) + "ustar\0").getBytes(ISO_8859_1)), null)
        .assertRefused("tar");
    run("1,Tromsø\n".getBytes(ISO_8859_1), null).assertRefused("save the file as UTF-8");
  }

  @ParameterizedTest
  @ValueSource(strings = {"\n", " ", "#\n", ",,\n", "c\n"})
  void endlessNothingMeetsALimit(String filler) throws IOException {
    run(Savings.gzip(filler.repeat(9_000_000).getBytes(UTF_8)), null).assertRefused("limit");
  }

  @Test
  void aHugeLineOfWordsIsRefused() throws IOException {
    run("ab ".repeat(1_300_000), null).assertRefused("expected 'FROM TO'");
  }

  @Test
  void namesComeBackAsText() throws IOException {
    Path csv = folder.resolve("out.csv");
    String table =
        "from,to,weight/1,=2+3,0.5/=2+3,\"Oslo, \"\"Norge\"\"\",0.25/1,Tromsø; N,1/1,1.5,2";
    assertEquals("4.25", run(table, "--out=" + csv).field("distanceSum"));
    assertEquals(
        List.of(
            "vertex,distance,predecessor",
            "'=2+3,0.5,1",
            "\"Oslo, \"\"Norge\"\"\",0.75,'=2+3",
            "\"Tromsø; N\",1,1",
            "'1.5,2,1",
            "1,0,"),
        Files.readAllLines(csv));
  }
}
