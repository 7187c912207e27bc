package io.concurrentpq.examples;

import io.concurrentpq.examples.queues.Team;
import io.concurrentpq.examples.simulation.Events;
import io.concurrentpq.examples.simulation.Simulation;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.LongAdder;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "simulate",
    description = "Runs generated events, each once and after the events that it depends on.",
    footer = {
      "  cpq simulate",
      "  cpq simulate --events 1000000 --dependents 5 --distance 1000 --queue snug"
    })
final class SimulateCommand implements Callable<Integer> {
  @Option(names = "--events", paramLabel = "N", description = "Events (default: 200000).")
  private int count = 200_000;

  @Option(
      names = "--dependents",
      paramLabel = "N",
      description = "Events that depend on each, the paper's delta (default: 10).")
  private int dependents = 10;

  @Option(
      names = "--distance",
      paramLabel = "N",
      description = "Mean distance to a dependent, the paper's gamma (default: 1000).")
  private int distance = 1000;

  @Option(names = "--seed", paramLabel = "N", description = "Seed of the generator (default: 1).")
  private long seed = 1;

  @Mixin private SolverOptions options;

  @Override
  public Integer call() throws InterruptedException {
    Team team = options.team();
    CommonOptions.between("--events", count, 1, Events.MAX_EVENTS);
    CommonOptions.between("--dependents", dependents, 0, Events.MAX_DEPENDENCIES / count);
    CommonOptions.between("--distance", distance, 1, Integer.MAX_VALUE);
    Figures figures;
    try (Progress progress = Progress.onTerminal(options)) {
      progress.show(() -> "generating events");
      Events events = new Events(count, dependents, distance, seed);
      LongAdder ran = new LongAdder();
      progress.show(() -> ran + " of " + count + " events");
      long start = System.nanoTime();
      Simulation.Outcome outcome = Simulation.run(events, team, event -> ran.increment());
      figures =
          Figures.of(team, start)
              .put("events", outcome.events())
              .put("wastedWork", outcome.wastedWork())
              .put("premature", outcome.premature());
    }
    options.print(figures);
    return 0;
  }
}
