package io.concurrentpq.benchmarks.report.pages;

import io.concurrentpq.benchmarks.report.measure.Measurements;
import java.io.IOException;
import java.util.List;
import java.util.Locale;

/** The pages that the report can write. */
public enum Topic {
  QUEUES("Queues"),
  BATCHES("Batches"),
  POOLS("Pools"),
  TIMERS("Timers"),
  SEARCHES("Searches"),
  FAIR("Fair execution"),
  SEMAPHORE("The priority semaphore"),

  // Released values of --only. Each writes a part of the pages above, to a file of its own name.
  TARGETS("The job workload"),
  FEATURES("Options and awkward keys"),
  MATRIX("Every queue, and other workloads"),
  BEHAVIOUR("Latency, memory and order"),
  APPLICATIONS("Searches on each queue");

  /** Between them, these have every table. */
  public static final List<Topic> WHOLE_REPORT =
      List.of(QUEUES, BATCHES, POOLS, TIMERS, SEARCHES, FAIR, SEMAPHORE);

  private final String title;

  Topic(String title) {
    this.title = title;
  }

  public String title() {
    return title;
  }

  /** Adds the tables to the page, and measures what they lack. */
  public void write(Measurements measurements, Page page) throws IOException, InterruptedException {
    switch (this) {
      case QUEUES -> {
        TARGETS.write(measurements, page);
        MATRIX.write(measurements, page);
        if (!measurements.quick()) {
          new OptionTables(measurements, page).write();
        }
        BEHAVIOUR.write(measurements, page);
      }
      case BATCHES -> new BatchTables(measurements, page).write();
      case POOLS -> new PoolTables(measurements, page).write();
      case TIMERS -> new TimerTables(measurements, page).write();
      case SEARCHES -> {
        SearchTables searches = new SearchTables(measurements, page);
        searches.stealingLoops();
        searches.everyQueue();
        new SimulationTables(measurements, page).write();
      }
      case FAIR -> new FairTables(measurements, page).write();
      case SEMAPHORE -> new SemaphoreTables(measurements, page).write();
      case TARGETS -> new JobTables(measurements, page).write();
      case FEATURES -> {
        new OptionTables(measurements, page).write();
        new TimerTables(measurements, page).delayQueues();
      }
      case MATRIX -> new WorkloadTables(measurements, page).write();
      case BEHAVIOUR -> new BehaviourTables(measurements, page).write();
      case APPLICATIONS -> new SearchTables(measurements, page).everyQueue();
    }
  }

  /** Returns the value for {@code --only}, which also names the file. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
