package io.concurrentpq.examples.simulation;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.concurrentpq.examples.queues.QueueKind;
import io.concurrentpq.examples.queues.Team;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SimulationTest {

  @ParameterizedTest
  @EnumSource
  void eachEventRunsOnceAfterThoseItDependsOn(QueueKind queue) throws InterruptedException {
    Events events = new Events(5_000, 4, 50, 1);
    for (int threads : new int[] {1, 8}) {
      AtomicIntegerArray runs = new AtomicIntegerArray(events.count());
      IntConsumer action =
          event -> {
            Arrays.stream(events.dependents[event])
                .forEach(later -> assertEquals(0, runs.get(later)));
            assertEquals(1, runs.incrementAndGet(event));
          };
      assertEquals(
          events.count(), Simulation.run(events, new Team(queue, threads), action).events());
    }
  }

  @Test
  void dependentsLieAtTheMeanDistance() {
    Events events = new Events(50_000, 1, 20, 1);
    assertEquals(
        20,
        IntStream.range(0, 40_000)
            .map(event -> events.dependents[event][0] - event)
            .average()
            .orElseThrow(),
        0.5);
  }
}
