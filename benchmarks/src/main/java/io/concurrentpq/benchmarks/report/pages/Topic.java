package io.concurrentpq.benchmarks.report.pages;

import io.concurrentpq.benchmarks.report.measure.Lab;
import java.io.IOException;
import java.util.List;
import java.util.Locale;

/** The pages that the report can write. */
public enum Topic {
  QUEUES("Queues"),
  POOLS("Pools"),
  TIMERS("Timers"),
  SEARCHES("Searches"),
  FAIR("Fair execution"),

  // Released values of --only. Each writes a part of the pages above, to a file of its own name.
  TARGETS("The job workload"),
  FEATURES("Options and awkward keys"),
  MATRIX("Every queue, and other workloads"),
  BEHAVIOUR("Latency, memory and order"),
  APPLICATIONS("Searches on each queue");

  /** Between them, these have every table. */
  public static final List<Topic> WHOLE_REPORT = List.of(QUEUES, POOLS, TIMERS, SEARCHES, FAIR);

  private final String title;

  Topic(String title) {
    this.title = title;
  }

  public String title() {
    return title;
  }

  /** Adds the tables to the page, and measures what they lack. */
  public void write(Lab lab, Page page) throws IOException, InterruptedException {
    switch (this) {
      case QUEUES -> {
        TARGETS.write(lab, page);
        MATRIX.write(lab, page);
        if (!lab.quick()) {
          new OptionTables(lab, page).write();
        }
        BEHAVIOUR.write(lab, page);
      }
      case POOLS -> new PoolTables(lab, page).write();
      case TIMERS -> new TimerTables(lab, page).write();
      case SEARCHES -> {
        SearchTables searches = new SearchTables(lab, page);
        searches.stealingLoops();
        searches.everyQueue();
        new SimulationTables(lab, page).write();
      }
      case FAIR -> new FairTables(lab, page).write();
      case TARGETS -> new JobTables(lab, page).write();
      case FEATURES -> {
        new OptionTables(lab, page).write();
        new TimerTables(lab, page).delayQueues();
      }
      case MATRIX -> new WorkloadTables(lab, page).write();
      case BEHAVIOUR -> new BehaviourTables(lab, page).write();
      case APPLICATIONS -> new SearchTables(lab, page).everyQueue();
    }
  }

  /** Returns the value for {@code --only}, which also names the file. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
