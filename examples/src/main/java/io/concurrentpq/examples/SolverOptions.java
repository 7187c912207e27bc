package io.concurrentpq.examples;

import io.concurrentpq.examples.queues.QueueKind;
import io.concurrentpq.examples.queues.Team;
import picocli.CommandLine.Option;

/** The options of a command that runs on one queue. */
final class SolverOptions extends CommonOptions {

  @Option(
      names = "--queue",
      paramLabel = "NAME",
      description = "One of ${COMPLETION-CANDIDATES} (default: bgpq).")
  private QueueKind queue = QueueKind.BGPQ;

  Team team() {
    return new Team(queue, threads());
  }
}
