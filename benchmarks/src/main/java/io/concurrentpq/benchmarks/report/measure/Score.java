package io.concurrentpq.benchmarks.report.measure;

import java.util.List;
import java.util.function.ToDoubleFunction;

/** The forks that a cell has had. */
public record Score(List<Fork> forks) {

  public Figure nanos() {
    return each(Fork::nanos);
  }

  /** Returns each fork's median over its iterations. */
  public Figure counter(String name) {
    return each(fork -> fork.counter(name).median());
  }

  public Figure each(ToDoubleFunction<Fork> figure) {
    return new Figure(forks.stream().map(figure::applyAsDouble).toList());
  }
}
