package io.concurrentpq.benchmarks.searches;

import io.concurrentpq.examples.simulation.Events;
import io.concurrentpq.examples.simulation.Simulation;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** The SNUG paper's event workload. */
public class EventSimulation extends Search {
  @Param("100000")
  public int count;

  private Events events;

  @Setup
  public void generate() {
    events = new Events(count, 5, 1000, 1);
  }

  @Benchmark
  public void solve(TaskCounts counts) throws InterruptedException {
    Simulation.Outcome outcome = Simulation.run(events, loop(), event -> {});
    counts.add(outcome.events() + outcome.wastedWork(), outcome.wastedWork());
  }
}
