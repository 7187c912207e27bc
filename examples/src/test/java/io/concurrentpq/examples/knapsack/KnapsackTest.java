package io.concurrentpq.examples.knapsack;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.examples.io.Savings;
import io.concurrentpq.examples.queues.QueueKind;
import io.concurrentpq.examples.queues.Team;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class KnapsackTest {
  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource
  void agreesWithDynamicProgramming(QueueKind queue) throws InterruptedException {
    Random random = new Random(1);
    for (int round = 0; round < 40; round++) {
      // Large values take the bound through its 128-bit path.
      long unit = round % 4 == 0 ? 1L << 50 : 1;
      List<Knapsack.Item> items =
          IntStream.rangeClosed(1, random.nextInt(40))
              .mapToObj(
                  number ->
                      new Knapsack.Item(number, unit * random.nextInt(99), random.nextInt(999)))
              .toList();
      Knapsack knapsack =
          round == 1
              ? Knapsack.stronglyCorrelated(300, 1)
              : new Knapsack(random.nextInt(5000), items, 0);
      long[] best = new long[(int) knapsack.capacity() + 1];
      for (Knapsack.Item item : knapsack.items()) {
        for (int room = best.length - 1; room >= item.weight(); room--) {
          best[room] = Math.max(best[room], best[room - (int) item.weight()] + item.value());
        }
      }
      BranchAndBound.Solution solution =
          new BranchAndBound(knapsack, new Team(queue, 1 + round % 4), 1L << 28).solve();
      assertEquals(best[best.length - 1], solution.value());
      assertTrue(solution.isOptimal());
      assertEquals(
          solution.value(),
          solution.items().stream()
              .mapToLong(number -> knapsack.items().get(number - 1).value())
              .sum());
    }
  }

  @Test
  void everySavingReadsTheSame() throws IOException {
    Random random = new Random(1);
    for (int round = 0; round < 200; round++) {
      Knapsack knapsack = Knapsack.stronglyCorrelated(1 + random.nextInt(50), round);
      String separator = Savings.pick(random, " ", "\t", ",", ";");
      List<String> lines =
          new ArrayList<>(List.of(knapsack.items().size() + separator + knapsack.capacity()));
      knapsack.items().forEach(item -> lines.add(item.value() + separator + item.weight()));
      lines.add(Savings.pick(random, "", ("1" + separator).repeat(knapsack.items().size())));
      assertEquals(
          knapsack,
          KnapsackReader.read(
              Files.write(folder.resolve("items"), Savings.save(lines, random)), null));
    }
  }

  @Test
  void damageGetsAMessage() throws IOException {
    Savings.assertSurvivesDamage(
        folder.resolve("items"),
        "3 10.5\n4 5\n6.25 7\n1 1\n0 1 1\n",
        file -> KnapsackReader.read(file, null));
  }
}
