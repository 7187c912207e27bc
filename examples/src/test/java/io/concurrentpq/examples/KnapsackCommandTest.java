package io.concurrentpq.examples;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.examples.knapsack.Knapsack;
import io.concurrentpq.examples.knapsack.KnapsackReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class KnapsackCommandTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"bgpq", "stealing"})
  void findsEveryPublishedOptimumWithItemsThatAddUp(String queue) throws IOException {
    for (String[] row : Cli.expected("knapsack/expected.tsv")) {
      Path file = Cli.data("knapsack/" + row[0]);
      Cli cli = Cli.run("knapsack", file, "--threads", 2, "--queue", queue, "--json");
      assertEquals(
          Double.parseDouble(row[1]), Double.parseDouble(cli.field("optimum")), 1e-4, row[0]);
      assertEquals("true", cli.field("proven"));
      Knapsack knapsack = KnapsackReader.read(file, null);
      List<Knapsack.Item> items =
          Stream.of(cli.field("items").replaceAll("[\\[\\]]", "").split(","))
              .map(number -> knapsack.items().get(Integer.parseInt(number) - 1))
              .distinct()
              .toList();
      assertTrue(items.stream().mapToLong(Knapsack.Item::weight).sum() <= knapsack.capacity());
      assertEquals(
          cli.field("optimum"),
          knapsack.unscaled(items.stream().mapToLong(Knapsack.Item::value).sum()).toPlainString());
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          weight,value/2,10/10,4/4,40 | --capacity=6
          Name;Profit;Weight/tent;10;2/stove;4;10/rope;40;4/Capacity;6 | --json
          capacity,6/weight,value/2,10/10,4/4,40 | --json
          value,weight,capacity/10,2,6/4,10,/40,4,6 | --json
          name,weight,value/a;b,2,10/c,10,4/d,4,40 | --capacity=6
          3 6/weight value/2 10/10 4/4 40 | --json
          3 1/10 2/4 10/40 4 | --capacity=6.5
          """)
  void theHeaderDecides(String text, String flag) throws IOException {
    Path file = Files.writeString(folder.resolve("items"), text.replace('/', '\n'));
    Cli cli = Cli.run("knapsack", file, flag, flag.equals("--json") ? "--threads=1" : "--json");
    assertEquals("50", cli.field("optimum"));
  }

  @Test
  void stopsAtItsMemoryLimitWithAValueAndABound() throws IOException {
    // Even weights under an odd capacity: no bound can ever be met.
    String items =
        new Random(1)
            .longs(80, 1L << 40, 1L << 41)
            .mapToObj(half -> 2 * half + " " + 2 * half)
            .collect(Collectors.joining("\n"));
    long capacity = (1L << 46) + 1;
    Cli cli =
        Cli.run(
            "knapsack",
            Files.writeString(folder.resolve("hard"), "80 " + capacity + "\n" + items),
            "--memory",
            8,
            "--json");
    assertEquals("false", cli.field("proven"));
    assertEquals(capacity, Long.parseLong(cli.field("bound")));
    assertTrue(Long.parseLong(cli.field("optimum")) > capacity - (1L << 42));
    assertTrue(cli.err().contains("memory limit of 8 MB"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          2 10/1 1 | cut off after 1 of 2 items
          1 10/1 -1 | line 2: the weight '-1' is negative
          1 10/1 1/2 2 | line 3: there are more items
          5000000000 10 | over the limit of 1000000
          2 10/9e18 1/9e18 1 | the sum of the values overflows
          / | the file has no items
          weight,value/2,10/10,4/4,40 | give it with --capacity
          weight,value,capacity/2,10,6/10,4,7 | differs from the one before
          weight,value/2,10,3 | expected 2 fields
          """)
  void refusesBadFiles(String text, String message) throws IOException {
    Cli.run("knapsack", Files.writeString(folder.resolve("bad"), text.replace('/', '\n')))
        .assertRefused(message);
  }
}
