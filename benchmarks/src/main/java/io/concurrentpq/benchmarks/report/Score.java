package io.concurrentpq.benchmarks.report;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.results.BenchmarkResult;
import org.openjdk.jmh.results.RunResult;

/** The result of a cell, as nanoseconds per operation of all its threads together. */
record Score(RunResult result) {

  int forks() {
    return result.getBenchmarkResults().size();
  }

  /** Pools the forks of two runs of one cell. */
  Score and(Score other) {
    List<BenchmarkResult> forks = new ArrayList<>(result.getBenchmarkResults());
    forks.addAll(other.result.getBenchmarkResults());
    return new Score(new RunResult(result.getParams(), forks));
  }

  double nanos() {
    return toNanos(result.getPrimaryResult().getScore());
  }

  /** Returns a counter's or a profiler's figure. */
  double secondary(String name) {
    return requireNonNull(result.getSecondaryResults().get(name), name).getScore();
  }

  /** Returns a counter's mean over the iterations. */
  double perIteration(String counter) {
    return secondary(counter) / result.getPrimaryResult().getSampleCount();
  }

  /** Returns a counter's median over the iterations. */
  double medianOf(String counter) {
    double[] values =
        result.getBenchmarkResults().stream()
            .flatMap(fork -> fork.getIterationResults().stream())
            .mapToDouble(one -> requireNonNull(one.getSecondaryResults().get(counter)).getScore())
            .sorted()
            .toArray();
    return (values[values.length / 2] + values[(values.length - 1) / 2]) / 2;
  }

  DoubleStream forkNanos() {
    return result.getBenchmarkResults().stream()
        .mapToDouble(fork -> toNanos(fork.getPrimaryResult().getScore()));
  }

  double percentileNanos(double percentile) {
    return toNanos(result.getPrimaryResult().getStatistics().getPercentile(percentile));
  }

  /** Returns the least that any thread did in any iteration, as a share of an even part. */
  double slowestShare() {
    return result.getBenchmarkResults().stream()
        .flatMap(fork -> fork.getIterationResults().stream())
        .map(
            iteration ->
                iteration.getRawPrimaryResults().stream()
                    .mapToDouble(thread -> thread.getScore())
                    .summaryStatistics())
        .mapToDouble(threads -> threads.getMin() / threads.getAverage())
        .min()
        .orElseThrow();
  }

  /** Shows the mean, and the range of the forks if there were several. */
  @Override
  public String toString() {
    var forks = forkNanos().summaryStatistics();
    double unit = Page.unitFor(nanos());
    String mean = Page.time(nanos());
    return forks.getCount() == 1
        ? mean
        : "%s (%s–%s)"
            .formatted(
                mean, Page.number(forks.getMin() / unit), Page.number(forks.getMax() / unit));
  }

  private double toNanos(double score) {
    double unit = (double) result.getParams().getTimeUnit().toNanos(1);
    return result.getParams().getMode() == Mode.Throughput ? unit / score : unit * score;
  }
}
