package io.concurrentpq.examples;

import io.concurrentpq.examples.graph.Format;
import io.concurrentpq.examples.io.BadInputException;
import io.concurrentpq.examples.queues.QueueKind;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.TypeConversionException;

/** The entry point of {@code bin/cpq}. */
@Command(
    name = "cpq",
    description = "Runs parallel solvers on the ConcurrentPQ queues.",
    version = "cpq 0.1.0",
    mixinStandardHelpOptions = true,
    scope = ScopeType.INHERIT,
    subcommands = {
      DemoCommand.class,
      SsspCommand.class,
      AstarCommand.class,
      KnapsackCommand.class,
      SimulateCommand.class
    },
    footerHeading = "%nExamples:%n",
    footer = {
      "  cpq demo",
      "  cpq sssp --help",
      "  cpq report --quick    (runs the benchmarks; see cpq report --help)"
    })
public final class Cpq {
  static final int WRONG_ANSWER = 1;
  static final int BAD_INPUT = 2;

  private Cpq() {}

  public static void main(String[] args) {
    System.exit(run(commandLine(), args));
  }

  static CommandLine commandLine() {
    return new CommandLine(new Cpq())
        .setExpandAtFiles(false)
        .registerConverter(QueueKind.class, name -> choice(QueueKind::named, name))
        .registerConverter(Format.class, name -> choice(Format::named, name))
        .setParameterExceptionHandler(Cpq::refuseArguments)
        .setExecutionExceptionHandler(
            (e, command, parsed) -> {
              if (e instanceof BadInputException) {
                return refuse(command, e.getMessage());
              }
              throw e;
            });
  }

  static int run(CommandLine command, String... args) {
    try {
      return command.execute(args);
    } catch (OutOfMemoryError e) {
      return refuse(
          command,
          "the input needs more than the "
              + (Runtime.getRuntime().maxMemory() >> 20)
              + " MB that Java may use; raise -Xmx in JAVA_OPTS");
    }
  }

  private static <T> T choice(Function<String, T> named, String name) {
    try {
      return named.apply(name);
    } catch (IllegalArgumentException e) {
      throw new TypeConversionException(e.getMessage());
    }
  }

  private static int refuseArguments(ParameterException e, String[] args) {
    CommandLine command = e.getCommandLine();
    if (args.length == 0) {
      command.usage(command.getErr());
      return BAD_INPUT;
    }
    return refuse(
        command, e.getMessage() + " (see " + command.getCommandSpec().qualifiedName() + " --help)");
  }

  private static int refuse(CommandLine command, @Nullable String message) {
    command.getErr().println("cpq: " + message);
    return BAD_INPUT;
  }
}
