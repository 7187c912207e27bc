package io.concurrentpq.testing;

import io.concurrentpq.blocking.PriorityScheduler;
import java.time.Duration;
import java.util.concurrent.Future;

class PrioritySchedulerContractTest extends PrioritySchedulingContract<PriorityScheduler> {

  PrioritySchedulerContractTest() {
    super(new PriorityScheduler(1));
  }

  @Override
  <T> T await(Future<T> future) throws Exception {
    return future.get();
  }

  @Override
  void takeTime(Duration time) throws InterruptedException {
    Thread.sleep(time.toMillis());
  }
}
