package io.concurrentpq.benchmarks.searches;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.concurrentpq.benchmarks.Defaults;
import io.concurrentpq.examples.queues.QueueKind;
import io.concurrentpq.examples.queues.Team;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** A solver's run on each queue. The score is its time; {@link Work} has what it did. */
@BenchmarkMode(Mode.SingleShotTime)
@OutputTimeUnit(MILLISECONDS)
@Warmup(iterations = 4)
@Measurement(iterations = 5)
public abstract class Application extends Defaults {
  @Param public QueueKind queue;

  /** The solver starts its own workers, so JMH's thread count stays at 1. */
  @Param("2")
  public int workers;

  final Team team() {
    return new Team(queue, workers);
  }

  /** Deletes that the answer needed, and the others. JMH sums them over the iterations. */
  @State(Scope.Thread)
  @AuxCounters(AuxCounters.Type.EVENTS)
  public static class Work {
    public long good;
    public long wasted;

    void count(long deletes, long wastedDeletes) {
      good = deletes - wastedDeletes;
      wasted = wastedDeletes;
    }
  }
}
