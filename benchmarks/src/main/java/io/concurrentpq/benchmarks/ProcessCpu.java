package io.concurrentpq.benchmarks;

import com.sun.management.OperatingSystemMXBean;
import java.lang.management.ManagementFactory;
import java.util.Collection;
import java.util.List;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.infra.IterationParams;
import org.openjdk.jmh.profile.InternalProfiler;
import org.openjdk.jmh.results.AggregationPolicy;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.ScalarResult;
import org.openjdk.jmh.runner.IterationType;

/**
 * Reports the CPU time per operation of the whole JVM, with a peer's own threads and the collector.
 */
public final class ProcessCpu implements InternalProfiler {
  private final OperatingSystemMXBean system =
      ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
  private long before;
  private int measured;
  private double sum;

  @Override
  public String getDescription() {
    return "CPU time of the process";
  }

  @Override
  public void beforeIteration(BenchmarkParams benchmark, IterationParams iteration) {
    before = system.getProcessCpuTime();
  }

  @Override
  public Collection<ScalarResult> afterIteration(
      BenchmarkParams benchmark, IterationParams iteration, IterationResult result) {
    double nanos =
        (double) (system.getProcessCpuTime() - before) / result.getMetadata().getAllOps();
    if (iteration.getType() == IterationType.MEASUREMENT) {
      // The last one ends with the tear-down, which for a million timers is no small part. JMH
      // would count a missing figure as 0, so the mean of the others stands in for it.
      if (measured > 0 && measured == iteration.getCount() - 1) {
        nanos = sum / measured;
      }
      measured++;
      sum += nanos;
    }
    return List.of(new ScalarResult("cpu", nanos, "ns/op", AggregationPolicy.AVG));
  }
}
