package io.concurrentpq.benchmarks.report.measure;

import static java.util.Objects.requireNonNull;

import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.RunResult;

/** The result of a JMH run of one fork. */
record JmhFork(RunResult result) implements Fork {

  @Override
  public double nanos() {
    return toNanos(result.getPrimaryResult().getScore());
  }

  @Override
  public Figure counter(String name) {
    return new Figure(
        iterations()
            .map(one -> requireNonNull(one.getSecondaryResults().get(name), name).getScore())
            .toList());
  }

  @Override
  public double percentileNanos(double percentile) {
    return toNanos(result.getPrimaryResult().getStatistics().getPercentile(percentile));
  }

  @Override
  public double slowestShare() {
    return iterations()
        .map(
            iteration ->
                iteration.getRawPrimaryResults().stream()
                    .mapToDouble(thread -> thread.getScore())
                    .summaryStatistics())
        .mapToDouble(threads -> threads.getMin() / threads.getAverage())
        .min()
        .orElseThrow();
  }

  private Stream<IterationResult> iterations() {
    return result.getBenchmarkResults().stream()
        .flatMap(fork -> fork.getIterationResults().stream());
  }

  private double toNanos(double score) {
    double unit = (double) result.getParams().getTimeUnit().toNanos(1);
    return result.getParams().getMode() == Mode.Throughput ? unit / score : unit * score;
  }
}
