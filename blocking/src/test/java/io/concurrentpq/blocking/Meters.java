package io.concurrentpq.blocking;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.concurrentpq.contract.Threads;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.binder.jvm.ExecutorServiceMetrics;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadPoolExecutor;

/** Reads a pool through the real Micrometer. */
final class Meters {

  private Meters() {}

  /**
   * Returns the meters of a pool of two threads with one task done, two running and three queued.
   */
  static Map<String, Double> ofABusyPool(ThreadPoolExecutor pool) {
    MeterRegistry registry = new SimpleMeterRegistry();
    new ExecutorServiceMetrics(pool, "pool", Tags.empty()).bindTo(registry);
    Semaphore gate = new Semaphore(1);
    for (int i = 0; i < 6; i++) {
      pool.execute(gate::acquireUninterruptibly);
    }
    Threads.await(() -> gate.getQueueLength() == 2 && pool.getCompletedTaskCount() == 1);
    Map<String, Double> meters = new TreeMap<>();
    registry.forEachMeter(
        meter -> meters.put(meter.getId().getName(), meter.measure().iterator().next().getValue()));
    gate.release(5);
    pool.shutdown();
    assertEquals(7, meters.size());
    assertEquals(3, meters.get("executor.queued"));
    assertEquals(2, meters.get("executor.active"));
    return meters;
  }
}
