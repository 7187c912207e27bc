package io.concurrentpq.benchmarks.report.measure;

import java.util.List;

/** Repeated measurements of one thing: one for each fork of a cell, or each iteration of a fork. */
public record Figure(List<Double> values) {
  public Figure {
    values = values.stream().sorted().toList();
  }

  public double median() {
    return (values.get(values.size() / 2) + values.get((values.size() - 1) / 2)) / 2;
  }

  public double min() {
    return values.get(0);
  }

  public double max() {
    return values.get(values.size() - 1);
  }

  public double sum() {
    return values.stream().mapToDouble(value -> value).sum();
  }

  public double mean() {
    return sum() / values.size();
  }
}
