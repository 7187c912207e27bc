package io.concurrentpq.benchmarks.report.measure;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Gives each cell its forks, one a round, and keeps them, so that nothing is measured twice. A
 * shared machine has slow and fast spells. If a cell ran its forks in a row, it could meet one kind
 * and its peer the other.
 */
public final class Measurements {
  private final Instruments instruments;
  private final boolean quick;
  private final int usualForks;
  private final Map<Cell, List<Fork>> forks = new HashMap<>();
  private final Map<String, List<Double>> observations = new HashMap<>();
  private final Set<Cell> headlines = new HashSet<>();
  private int round = 1;

  /** In the rounds after {@code usualForks}, only the headline cells run. */
  public Measurements(Instruments instruments, boolean quick, int usualForks) {
    this.instruments = instruments;
    this.quick = quick;
    this.usualForks = usualForks;
  }

  /** Whether the pages should leave out their slower tables. */
  public boolean quick() {
    return quick;
  }

  public int cores() {
    return Runtime.getRuntime().availableProcessors();
  }

  /** Rounds count from 1. */
  public void startRound(int number) {
    round = number;
  }

  /** Gives the cell a fork in every round. */
  public void markHeadline(Cell cell) {
    headlines.add(cell);
  }

  /** Runs the forks that the cell still lacks in this round. */
  public Score run(Cell cell) {
    int due = headlines.contains(cell) ? round : Math.min(round, usualForks);
    List<Fork> taken = forks.computeIfAbsent(cell, unused -> new ArrayList<>());
    while (taken.size() < due) {
      taken.add(instruments.fork(cell));
    }
    return new Score(List.copyOf(taken));
  }

  /** Takes an observation as often as a cell gets a fork, and returns all of its values so far. */
  public List<Double> repeated(String name, Instruments.Observation observation)
      throws InterruptedException {
    List<Double> values = new ArrayList<>();
    for (int run = 1; run <= Math.min(round, usualForks); run++) {
      values.addAll(once(name + ", run " + run, observation));
    }
    return values;
  }

  /** Takes an observation only the first time that its name is seen. */
  public List<Double> once(String name, Instruments.Observation observation)
      throws InterruptedException {
    List<Double> values = observations.get(name);
    if (values == null) {
      values = instruments.observe(observation);
      observations.put(name, values);
    }
    return values;
  }
}
