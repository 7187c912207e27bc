package io.concurrentpq.examples;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AstarCommandTest {
  private static final String MAP = "type octile/height 3/width 4/map/.@../.@.T/....";

  @TempDir Path folder;

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text.replace('/', '\n'));
  }

  @ParameterizedTest
  @CsvSource("Berlin_0_256.map,stealing")
  void matchesEveryPublishedLength(String map, String queue) throws IOException {
    Path scenarios = Cli.data("grids/" + map + ".scen");
    Cli cli =
        Cli.run(
            "astar",
            Cli.data("grids/" + map),
            scenarios,
            "--queue",
            queue,
            "--threads",
            2,
            "--json");
    assertEquals("0", cli.field("mismatches"));
    assertEquals(
        Files.readAllLines(scenarios).stream().filter(line -> line.contains(".map")).count(),
        Long.parseLong(cli.field("scenarios")));
  }

  @ParameterizedTest
  @CsvSource({
    "Berlin_0_256.map,multiqueue",
    "Berlin_0_256.map,bgpq",
    "TaleofTwoCities.map,bgpq",
    "TaleofTwoCities.map,stealing"
  })
  @Tag("soak")
  void matchesThePublishedLengthsOfSlowerSearches(String map, String queue) throws IOException {
    matchesEveryPublishedLength(map, queue);
  }

  @Test
  void drawsAPathThatCutsNoCorner() throws IOException {
    Path png = folder.resolve("route.png");
    Cli cli =
        Cli.run(
            "astar",
            file("a.map", MAP),
            file("s", "version 1/0 my maps\\a.map 4 3 0 0 3 0 7"),
            "--image",
            png,
            "--json");
    assertEquals("7.000000", cli.field("totalLength"));
    var image = ImageIO.read(png.toFile());
    int onPath = image.getRGB(128, 640);
    assertEquals(onPath, image.getRGB(640, 384));
    assertNotEquals(onPath, image.getRGB(384, 128));
    assertNotEquals(onPath, image.getRGB(896, 640));
  }

  @Test
  void aWrongLengthIsCounted() throws IOException {
    Cli cli = Cli.run("astar", file("a.map", MAP), file("s", "0 a.map 4 3 0 0 3 0 6"), "--json");
    assertEquals(1, cli.status());
    assertTrue(cli.out().contains("\"mismatches\":1"));
    assertTrue(cli.out().contains("[{\"line\":1,\"published\":6.0,\"found\":7.000000}]"));
  }

  @ParameterizedTest
  @CsvSource({"1.41,0", "1.4,0", "1.42,1", "1.410,1", "1.41421356,0"})
  void theToleranceFollowsTheDigitsGiven(String length, int status) throws IOException {
    Path map = file("a.map", "height 2/width 2/map/../..");
    assertEquals(
        status, Cli.run("astar", map, file("s", "0 a.map 2 2 0 0 1 1 " + length)).status());
  }

  @Test
  void waterIsEnteredOnlyFromWater() throws IOException {
    Path map = file("a.map", "height 2/width 4/map/WWW./WWW.");
    Path scenarios =
        file("s", "0 a.map 4 2 0 0 2 0 2.00/0 a.map 4 2 0 0 3 1 3.41/0 a.map 4 2 3 0 0 0 0");
    Cli cli = Cli.run("astar", map, scenarios, "--image", folder.resolve("png"), "--json");
    assertEquals("5.414214", cli.field("totalLength"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          0 a.map 5 3 0 0 3 0 7 | line 1: the scenario is for another map: 5 by 3
          0 a.map 4 3 1 0 3 0 7 | is blocked
          0 b.map 4 3 0 0 3 0 3 | for another map, 'b.map'
          0 a.map 4 3 0 9 3 0 7 | the y '9' is over the limit
          version 1/0 a.map 4 3 0 0 | line 2: expected 'BUCKET
          version 1 | no scenarios
          """)
  void refusesBadScenarios(String text, String message) throws IOException {
    Cli.run("astar", file("a.map", MAP), file("s", text)).assertRefused(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          height 60000/width 60000/map | over the limit
          height 2/width 2/map/.. | cut off after 1 of 2 rows
          height 2/width 2/map/../. | line 5: the row has 1 cells
          height 1/width 2/map/.x | 'x' in column 2
          height 1/width 2/map/../.. | more rows
          type hex | expected 'type octile'
          """)
  void refusesBadMaps(String text, String message) throws IOException {
    Cli.run("astar", file("a.map", text), file("s", "")).assertRefused(message);
  }
}
