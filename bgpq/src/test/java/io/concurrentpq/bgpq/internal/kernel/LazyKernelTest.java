package io.concurrentpq.bgpq.internal.kernel;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.bgpq.internal.Engine;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class LazyKernelTest {
  private final LazyKernel kernel = new LazyKernel();
  private final Engine engine = new Engine(256, kernel, false);
  private final SplittableRandom random = new SplittableRandom(1);

  @Test
  void aLargeHeapChoosesItsKernelAtOnce() {
    fill(10_000);
    assertFalse(kernel.isSettled());
    fill(10_000);
    assertTrue(kernel.isSettled());
  }

  @Test
  void aSmallHeapChoosesOnlyAfterItsFirstMillionPairs() {
    fill(1000);
    churn(1_000_000);
    assertFalse(kernel.isSettled());
    churn(2_000_000);
    assertTrue(kernel.isSettled());
  }

  private void fill(int entries) {
    for (int i = 0; i < entries; i++) {
      insertAfter(0);
    }
  }

  private void churn(int pairs) {
    for (int i = 0; i < pairs; i++) {
      long key;
      engine.lock();
      try {
        engine.exposeMin();
        key = engine.key(0);
        engine.dropMin();
      } finally {
        engine.unlock();
      }
      insertAfter(key);
    }
  }

  private void insertAfter(long key) {
    engine.lock();
    try {
      engine.reserve();
      engine.add(key + random.nextInt(1 << 20), 0);
    } finally {
      engine.unlock();
    }
  }
}
