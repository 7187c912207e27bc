package io.concurrentpq.benchmarks.searches;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.concurrentpq.benchmarks.Defaults;
import io.concurrentpq.examples.queues.OneThread;
import io.concurrentpq.examples.queues.QueueKind;
import io.concurrentpq.examples.queues.SearchLoop;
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

/**
 * A solver's whole run. The score is its time; {@link TaskCounts} has what it did. A run that
 * outlasts an iteration is still finished and counted. Workers keep the compiler from its core, so
 * even a long search is steady only from its third run on.
 */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(MILLISECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 3, time = 500, timeUnit = MILLISECONDS)
public abstract class Search extends Defaults {

  /** {@code one-thread}, or any name that {@code --queue} takes. */
  @Param({OneThread.NAME, "stealing", "partition", "multiqueue", "jdk"})
  public String queue;

  /** The solver starts its own workers, so JMH's thread count stays at 1. */
  @Param("2")
  public int workers;

  final SearchLoop loop() {
    return queue.equals(OneThread.NAME)
        ? new OneThread()
        : new Team(QueueKind.named(queue.replace('_', '-')), workers);
  }

  /** Tasks that the answer needed, and the others. JMH sums them over the runs. */
  @State(Scope.Thread)
  @AuxCounters(AuxCounters.Type.EVENTS)
  public static class TaskCounts {
    public long runs;
    public long good;
    public long wasted;

    void add(long tasks, long wastedTasks) {
      runs++;
      good += tasks - wastedTasks;
      wasted += wastedTasks;
    }
  }
}
