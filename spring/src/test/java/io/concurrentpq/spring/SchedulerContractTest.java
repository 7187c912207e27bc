package io.concurrentpq.spring;

import org.junit.jupiter.api.Nested;
import org.springframework.scheduling.concurrent.ThreadPoolTaskScheduler;

/** Runs one contract on Spring's class, on ours, and through a view of ours. */
@SuppressWarnings("ClassCanBeStatic")
class SchedulerContractTest {
  private final ThreadPoolTaskScheduler springs = new ThreadPoolTaskScheduler();
  private final PriorityTaskScheduler ours = new PriorityTaskScheduler();

  @Nested
  class Springs extends SchedulerContract {
    Springs() {
      super(springs, springs);
    }
  }

  @Nested
  class Ours extends SchedulerContract {
    Ours() {
      super(ours, ours);
    }
  }

  @Nested
  class View extends SchedulerContract {
    View() {
      super(ours, ours.atPriority(0));
    }
  }
}
