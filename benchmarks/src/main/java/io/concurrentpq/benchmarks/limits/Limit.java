package io.concurrentpq.benchmarks.limits;

import io.concurrentpq.blocking.Permit;
import io.concurrentpq.blocking.PrioritySemaphore;
import io.github.resilience4j.bulkhead.Bulkhead;
import io.github.resilience4j.bulkhead.BulkheadConfig;
import java.time.Duration;
import java.util.concurrent.Semaphore;

/** A concurrency limit under measurement. The peers ignore the priority. */
interface Limit {

  /** Waits for a permit. The peers return the same object each time, and allocate nothing. */
  Permit acquire(long priority) throws InterruptedException;

  static Limit create(String name, int permits) {
    return switch (name) {
      case "priority-semaphore" -> PrioritySemaphore.create(permits)::acquire;
      case "fair-semaphore" -> of(new Semaphore(permits, true));
      case "unfair-semaphore" -> of(new Semaphore(permits, false));
      case "bulkhead" -> bulkhead(permits);
      default -> throw new IllegalArgumentException("unknown limit: " + name);
    };
  }

  private static Limit of(Semaphore semaphore) {
    Permit permit = semaphore::release;
    return priority -> {
      semaphore.acquire();
      return permit;
    };
  }

  private static Limit bulkhead(int permits) {
    BulkheadConfig config =
        BulkheadConfig.custom()
            .maxConcurrentCalls(permits)
            .maxWaitDuration(Duration.ofHours(1))
            .build();
    Bulkhead bulkhead = Bulkhead.of("measured", config);
    Permit permit = bulkhead::onComplete;
    return priority -> {
      bulkhead.acquirePermission();
      return permit;
    };
  }
}
