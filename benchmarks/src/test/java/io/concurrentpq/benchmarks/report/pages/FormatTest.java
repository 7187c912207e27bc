package io.concurrentpq.benchmarks.report.pages;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.concurrentpq.benchmarks.report.measure.Figure;
import java.util.List;
import org.junit.jupiter.api.Test;

class FormatTest {

  @Test
  void aTimeIsTheMedianWithTheFastestAndSlowestFork() {
    assertEquals("20 µs (10–90)", Format.time(forks(90_000.0, 10_000.0, 20_000.0)));
    assertEquals("15 ns (10–20)", Format.time(forks(10.0, 20.0)));
  }

  @Test
  void aSpeedUpSpansTheWorstAndBestPairing() {
    assertEquals("4× (2–8)", Format.speedUp(forks(10.0, 20.0), forks(40.0, 80.0)));
  }

  @Test
  void aLossIsMarked() {
    assertEquals(
        "0.25× (0.125–0.5) **peer wins**", Format.speedUp(forks(40.0, 80.0), forks(10.0, 20.0)));
  }

  @Test
  void overlappingForksAreMarkedWhoeverWins() {
    assertEquals(
        "1.5× (0.667–4), forks overlap", Format.speedUp(forks(10.0, 30.0), forks(20.0, 40.0)));
    assertEquals(
        "0.667× (0.25–1.5) **peer wins**, forks overlap",
        Format.speedUp(forks(20.0, 40.0), forks(10.0, 30.0)));
  }

  @Test
  void oneForkHasNoSpread() {
    assertEquals("10 ns", Format.time(forks(10.0)));
    assertEquals("2×", Format.speedUp(forks(10.0), forks(20.0)));
  }

  private static Figure forks(Double... nanos) {
    return new Figure(List.of(nanos));
  }
}
