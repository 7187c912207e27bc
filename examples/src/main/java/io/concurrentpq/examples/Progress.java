package io.concurrentpq.examples;

import java.io.PrintWriter;
import java.util.function.Supplier;

/**
 * Shows on a terminal what a long run is doing. Elsewhere, and for short runs, it prints nothing.
 */
final class Progress implements AutoCloseable {
  private static final long TICK_MILLIS = 500;
  private static final String ERASE_LINE = "\r\033[K";

  private final PrintWriter terminal;
  private final Thread ticker = new Thread(this::tick, "progress");
  private volatile Supplier<String> status = () -> "starting";

  Progress(PrintWriter terminal, boolean visible) {
    this.terminal = terminal;
    if (visible) {
      ticker.setDaemon(true);
      ticker.start();
    }
  }

  /** Java cannot tell whether standard error is a terminal, so {@code bin/cpq} says. */
  static Progress onTerminal(CommonOptions options) {
    return new Progress(options.err(), Boolean.getBoolean("cpq.terminal"));
  }

  /** Sets what to show. Another thread calls the supplier. */
  void show(Supplier<String> newStatus) {
    status = newStatus;
  }

  private void tick() {
    try {
      for (long ticks = 1; ; ticks++) {
        Thread.sleep(TICK_MILLIS);
        terminal.print(ERASE_LINE + ticks * TICK_MILLIS / 1000 + " s: " + status.get());
        terminal.flush();
      }
    } catch (InterruptedException e) {
      terminal.print(ERASE_LINE);
      terminal.flush();
    }
  }

  @Override
  public void close() {
    ticker.interrupt();
    try {
      ticker.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
