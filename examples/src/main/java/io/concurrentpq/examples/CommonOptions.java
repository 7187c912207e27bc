package io.concurrentpq.examples;

import io.concurrentpq.examples.io.BadInputException;
import java.io.PrintWriter;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options of every command that solves something. */
class CommonOptions {
  private static final int MAX_THREADS = 4096;

  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Workers, from 1 to " + MAX_THREADS + " (default: one per processor).")
  private int threads = Runtime.getRuntime().availableProcessors();

  @Option(names = "--json", description = "Print one JSON object.")
  boolean json;

  int threads() {
    return (int) between("--threads", threads, 1, MAX_THREADS);
  }

  static long between(String option, long value, long least, long most) {
    if (value < least || value > most) {
      throw new BadInputException(
          option + " must be from " + least + " to " + most + ", but is " + value);
    }
    return value;
  }

  PrintWriter out() {
    return command.commandLine().getOut();
  }

  PrintWriter err() {
    return command.commandLine().getErr();
  }

  void print(Figures figures) {
    out().println(json ? figures.toJson() : figures.toText());
  }
}
