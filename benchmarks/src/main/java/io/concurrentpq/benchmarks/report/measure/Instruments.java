package io.concurrentpq.benchmarks.report.measure;

import java.util.List;

/** What takes the measurements. */
public interface Instruments {

  /** A measurement that needs no JMH, and runs in the report's own JVM. */
  interface Observation {
    List<Double> take() throws InterruptedException;
  }

  /** Runs the cell in a new JVM. */
  Fork fork(Cell cell);

  List<Double> observe(Observation observation) throws InterruptedException;
}
