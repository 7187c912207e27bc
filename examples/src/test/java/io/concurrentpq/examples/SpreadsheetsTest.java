package io.concurrentpq.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.examples.io.Savings;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tables from other countries. A slash parts the lines, ~ is a tab and _ a no-break space. */
class SpreadsheetsTest {
  @TempDir Path folder;

  private Path file(String text, Charset encoding) throws IOException {
    String spelled =
        text.replace('/', '\n').replace('~', '\t').replace('_', '\u00a0').replace('^', '\033');
    return Files.write(folder.resolve("table"), spelled.getBytes(encoding));
  }

  private Cli run(String command, Path file, String flags) throws IOException {
    List<Object> args = new ArrayList<>(List.of(command, "--json", "--threads=1", "--queue=jdk"));
    if (command.equals("astar")) {
      args.add(Files.writeString(folder.resolve("a.map"), "height 2\nwidth 3\nmap\n...\n...\n"));
    } else if (command.equals("sssp") && !String.valueOf(flags).contains("--source")) {
      args.add("--source=1");
    }
    args.add(file);
    args.addAll(flags == null ? List.of() : List.of(flags.replace('_', '\u00a0').split(" ")));
    return Cli.run(args.toArray());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          from;to;cost/1;2;2,5/2;3;4 | | 9
          sep=;/from;to;cost/1;2;1,500 | | 1.5
          from;to;cost/1;2;1.500/2;3;20 | --decimal=comma | 3020
          from;to;cost/1;2;1.500/2;3;20 | --decimal=point | 23
          1;2;1.500/2;3;0.25 | | 3.25
          1;2;0,5/2;3;1.500 | | 1501
          1;2;1.234.567,5 | | 1234567.5
          from,to,cost/1,2,"1,500" | --decimal=. | 1500
          from,to,cost/1,2,"1,500" | --decimal=, | 1.5
          1,2,"1,500"/2,3,0.5 | | 3000.5
          from,to,cost/1,2,1_500 | | 1500
          1,2,1_500 | | 1500
          1~2~1_500,5 | | 1500.5
          from~to~cost/1~2~1 500,5/2~3~4 | | 3005
          von~nach~Kosten/1~2~1 500,5/2~3~4 | | 3005
          %%MatrixMarket matrix coordinate real general/3 3 2/1~2~1.500/2~3~4 | | 7
          % asym posweighted/1~2~1.500/2~3~4 | | 7
          from~to/1~2 3/2~3 4 | | 3
          1;2;1'500.5 | | 1500.5
          1,2,"12,34,567" | | 1234567
          1;2;1,5E+03 | | 1500
          from~to~lanes~weight~year/1~2~~5~1999 | | 5
          from~~to~~weight/1~~2~~5 | | 5
          from~to~weight~note/1~~2~~5 | | 5
          from to weight/Route 66,1,7/1,2,5 | | 5
          1_2_500 | | 500
          1 2 1.500/2 3 20 | | 23
          1,2,1.500/2,3,20 | | 23
          1~2~1.500/2~3~20.000 | | 23
          from,to,cost/1,"New/York",2/"New/York",3,4 | | 8
          name,from,to,cost/"a//# b ""c""/1,9,9",1,2,5/d,2,3,1 | | 11
          from;to;"cost/(km)"/1;2;2,5 | | 2.5
          from~to~cost~note/1~2~3~"a/b" | | 3
          c Roads, "draft/p sp 2 1/a 1 2 7 | | 7
          from to cost/a b 2,5 | --source=a | 2.5
          a b 2,5 | --source=a --decimal=comma | 2.5
          Route 66,5 | --source=5 | 0
          1,New_York,2/New York,3,4 | | 8
          New York,2,3 | --source=New_York | 3
          1,Zürich,2/Zu\u0308rich,3,4 | | 8
          1,x²,2/x2,3,4 | | 2
          1,１２,２/12,٣,4/3,4,1 | --source=１ | 15
          ｆｒｏｍ,ｔｏ,ｉｄ/1,2,9 | | 1
          1;1.500;2/1500;3;4 | --decimal=comma | 8
          1;1.500;2/1500;3;4 | --decimal=point | 2
          1.000;2;3/1;2;9 | --decimal=comma --source=1.000 | 3
          1;1,0;2/0,1;1,0;4 | --decimal=point | 2
          p sp 2 1/a 1 ２ 2,5 | | 2.5
          %%MatrixMarket matrix coordinate real general/2;2;1/1;2;2,5 | | 2.5
          % asym posweighted/1~2~2,5 | | 2.5
          3 2 1/２ 5/1 5 3 7/2 7 | | 17
          """)
  void readsGraphs(String text, String flags, String sum) throws IOException {
    assertEquals(sum, run("sssp", file(text, UTF_8), flags).field("distanceSum"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          knapsack | value;weight/2,5;1,5/4;1/9;3/capacity;2,5 | | optimum | 6.5
          knapsack | name,value,weight/^[1mtent,4,1 | --capacity=9 | optimum | 4
          knapsack | 2;1.000/1.500;900/7;200 | --decimal=comma | optimum | 1500
          knapsack | value~weight/1_500~２/capacity~2,5 | | optimum | 1500
          knapsack | Item name~value~weight/small tent~2,5~1/rope 2 m~4~1 | --capacity=9 | optimum | 6.5
          knapsack | name;value;weight/a;2,5;1/b;4;1/Summe;6,5;2 | --capacity=9 | optimum | 6.5
          knapsack | name~value~weight~note/Model 66~4~1~ | --capacity=9 | optimum | 4
          knapsack | name;value;weight/a;2,5;1/b;4;1/c;6,5;2 | --capacity=9 | optimum | 13.0
          knapsack | name,value,weight/"small/tent",4,1/rope,2,1 | --capacity=9 | optimum | 6
          astar | length,gy,gx,sy,sx,height,width,map,note/2,0,2,0,0,2,3,a.map,"x/y" | | mismatches | 0
          astar | 0;a.map;3;2;0;0;1;1;1,41 | | mismatches | 0
          astar | 0;a.map;3;2;0;0;1;1;1.414 | --decimal=point | mismatches | 0
          astar | length,gy,gx,sy,sx,height,width,map,note/2,0,2,0,0,2,3,a.map,x | | mismatches | 0
          """)
  void readsOtherTables(String command, String text, String flags, String field, String expected)
      throws IOException {
    assertEquals(expected, run(command, file(text, UTF_8), flags).field(field));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          sssp | from;to;cost/1;2;1.500/2;3;20 | 2
          sssp | from,to,cost/1,2,"1,500" | 2
          sssp | 1~2~20/2~3~1.500 | 2
          sssp | 1;2;1,500/2;3;2.5 | 1
          sssp | 1;2;2.5/2;3;1,500 | 2
          sssp | 1 2 1.500/2 3 2,5 | 1
          sssp | 1;1.500;2/1500;3;4 | 1
          sssp | 1;2;3/2;1.000;4 | 2
          sssp | p sp 1.500 1/a 1 2 3 | 1
          sssp | p;sp;2;1/a;1;2;1.500 | 2
          sssp | % asym posweighted/1 2 1,500 | 2
          knapsack | 1;9/1.500;2 | 2
          knapsack | value;weight/1;2/capacity;1.500 | 3
          astar | version 1/0;a.map;3;2;0;0;1;1;1.414 | 2
          """)
  void anAmbiguousNumberNamesItsLineAndTheFlag(String command, String text, int line)
      throws IOException {
    Path file = file(text, UTF_8);
    Cli cli = run(command, file, null);
    cli.assertRefused(file + ", line " + line + ": ");
    cli.assertRefused("pass --decimal point or --decimal comma");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          1;2;2,5/2;3;2.5 | | line 2: the weight '2.5' needs a decimal point
          1;2;2.5 | --decimal=comma | does not fit --decimal comma
          1;2;1.50.0 | | not a plain number
          1;2;1_50 | | not a plain number
          from,to,cost/1,"New/York,2 | | line 2: the quoted cell '"New\\nYork,2' has no closing
          from,to,cost/1,"a,2/1,b,3/1,"c",4 | | line 2: the quoted cell
          from,to,cost/1,12" pipe,2/1,13" pipe,3 | | with that quote doubled
          from,to,cost/1,"New/York",2/1,2,x | | line 4: the weight 'x'
          name,from,to,cost/a,1,2,3/b,2,3, | | line 3: the weight is empty
          name;from;to;cost/a;1;2;"" | | line 2: the weight is empty
          1,2,3/2,3, | | line 2: the weight is empty
          cost,from,to/3,1, | | line 2: the vertex id is empty
          name,from,to,cost/a,1,2 | | expected 4 fields
          ^[1m%%MatrixMarket matrix coordinate real general/2 2 1/1 2 5 | | escape codes
          source,weight/1,2.5 | | only one end
          1,^[1mOslo | | escape codes
          1 2 | --decimal=dash | choose point or comma
          1 2 | --encoding=klingon | unknown encoding
          1,Tromsø | --encoding=ascii | not in US-ASCII
          """)
  void refusesByCause(String text, String flags, String message) throws IOException {
    run("sssp", file(text, UTF_8), flags).assertRefused(message);
  }

  @ParameterizedTest
  @CsvSource({"windows-1252,Tromsø", "windows-1251,Москва", "SJIS,東京ポ", "GBK,北京", "ISO-2022-JP,東京"})
  void aLegacyEncodingIsReadOnceItIsNamed(String encoding, String name) throws IOException {
    Path file = file("from;to/1;" + name + "/" + name + ";3", Charset.forName(encoding));
    run("sssp", file, null).assertRefused("--encoding");
    Files.write(file, Savings.gzip(Files.readAllBytes(file)));
    assertEquals(
        "2", run("sssp", file, "--encoding=" + encoding + " --source=" + name).field("reached"));
  }

  @ParameterizedTest
  @CsvSource({"knapsack,1;9/1_500;2,optimum,1500", "astar,0_a.map_3_2_0_0_2_0_2,mismatches,0"})
  void everyCommandTakesAnEncoding(String command, String text, String field, String expected)
      throws IOException {
    Path file = file(text, Charset.forName("windows-1252"));
    run(command, file, null).assertRefused("--encoding");
    assertEquals(expected, run(command, file, "--encoding=cp1252").field(field));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          knapsack | name,value,weight/tent,4, | the weight is empty
          knapsack | 1,9/4, | the weight is empty
          astar | map,width,height,sx,sy,gx,gy,length/a.map,3,2,0,0,2,0, | the length is empty
          """)
  void anEmptyLastCellIsNamedInEveryTable(String command, String text, String message)
      throws IOException {
    run(command, file(text, UTF_8), null).assertRefused("line 2: " + message);
  }

  @Test
  void aLineBreakInANameIsTheSameWithAnyLineEnd() throws IOException {
    Path file = file("from,to\r/1,\"New\r/York\"\r/\"New/York\",3\r/", UTF_8);
    Path out = folder.resolve("out.csv");
    assertEquals("3", run("sssp", file, "--out=" + out).field("reached"));
    assertTrue(Files.readString(out).contains("\"New\nYork\",1,1"), Files.readString(out));
  }

  @ParameterizedTest
  @CsvSource({"PARIS,Paris", "Straße,STRASSE", "Le Mans,Le  Mans"})
  void namesThatDifferOnlyInCaseOrSpacingStayApartWithAWarning(String one, String other)
      throws IOException {
    Cli cli = run("sssp", file("from,to/1," + one + "/" + other + ",3", UTF_8), null);
    assertEquals("4", cli.field("vertices"));
    assertEquals(1, cli.err().lines().count(), cli.err());
    assertTrue(cli.err().contains("'" + one + "' and '" + other + "'"), cli.err());
  }

  @Test
  void warningsAreFewAndOnlyForSimilarNames() throws IOException {
    assertEquals("", run("sssp", file("from,to/1,Paris/Paris,Parma", UTF_8), null).err());
    Cli cli = run("sssp", file("from,to/1,2/a,A/b,B/c,C/d,D/e,E/f,F/g,G", UTF_8), null);
    assertEquals(6, cli.err().lines().count(), cli.err());
    assertTrue(cli.err().contains("2 more names"), cli.err());
  }

  @Test
  void aByteOrderMarkOutranksTheFlag() throws IOException {
    for (String encoding : List.of("UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE")) {
      Path file = file("\ufeffTromsø,2,5", Charset.forName(encoding));
      assertEquals(
          "5", run("sssp", file, "--encoding=cp1252 --source=Tromsø").field("distanceSum"));
    }
  }
}
