package io.concurrentpq.examples.grid;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.concurrentpq.examples.io.Savings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GridReadersTest {
  @TempDir Path folder;

  @Test
  void everySavingReadsTheSame() throws IOException {
    Random random = new Random(1);
    for (int round = 0; round < 200; round++) {
      int side = 4 + random.nextInt(30);
      Grid grid = Grid.random(side, 0.4, round);
      List<String> map =
          new ArrayList<>(List.of("type octile", "height " + side, "width " + side, "map"));
      for (int y = 0; y < side; y++) {
        StringBuilder row = new StringBuilder();
        for (int x = 0; x < side; x++) {
          row.append(
              grid.isOpen(x, y)
                  ? Savings.pick(random, ".", "G", "S")
                  : Savings.pick(random, "@", "O", "T"));
        }
        map.add(row.toString());
      }
      Grid read = MapReader.read(Files.write(folder.resolve("map"), Savings.save(map, random)));
      IntStream.range(0, side * side)
          .forEach(
              cell ->
                  assertEquals(
                      grid.isOpen(cell % side, cell / side),
                      read.isOpen(cell % side, cell / side)));

      String line =
          String.join(
              Savings.pick(random, "\t", " ", ","),
              "0",
              "x.map",
              "" + side,
              "" + side,
              "1",
              "0",
              "0",
              "2",
              "2.5");
      Scenario scenario =
          ScenarioReader.read(
                  Files.write(
                      folder.resolve("scen"), Savings.save(List.of("version 1", line), random)),
                  read)
              .get(0);
      assertEquals(new Scenario(scenario.line(), "x.map", 1, 2 * side, 2.5, 1), scenario);
    }
  }

  @Test
  void damageGetsAMessage() throws IOException {
    Savings.assertSurvivesDamage(
        folder.resolve("map"), "type octile\nheight 2\nwidth 2\nmap\n..\n.@\n", MapReader::read);
    Savings.assertSurvivesDamage(
        folder.resolve("scen"),
        "version 1\n0 a.map 9 9 0 0 1 1 1.41\n",
        file -> ScenarioReader.read(file, Grid.random(9, 0, 1)));
  }
}
