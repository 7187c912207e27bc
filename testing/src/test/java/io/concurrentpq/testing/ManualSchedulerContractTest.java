package io.concurrentpq.testing;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.concurrent.Future;

class ManualSchedulerContractTest extends PrioritySchedulingContract<ManualScheduler> {

  ManualSchedulerContractTest() {
    super(new ManualScheduler());
  }

  @Override
  <T> T await(Future<T> future) throws Exception {
    while (!future.isDone()) {
      assertTrue(scheduler.advanceToNext());
    }
    return future.get();
  }

  @Override
  void takeTime(Duration time) {
    scheduler.jump(time);
  }
}
