package io.concurrentpq.stress;

import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Runs a set of scenarios in both of Lincheck's modes. */
abstract class LincheckSuite {

  abstract Linearizability scenarios();

  @Test
  @Tag("model-checking")
  void modelChecking() {
    scenarios().modelCheck();
  }

  @Test
  void stress() {
    scenarios().stress();
  }
}
