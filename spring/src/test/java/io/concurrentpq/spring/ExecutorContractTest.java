package io.concurrentpq.spring;

import org.junit.jupiter.api.Nested;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;

/** Runs one contract on Spring's class, on ours, and through a view of ours. */
@SuppressWarnings("ClassCanBeStatic")
class ExecutorContractTest {
  private final ThreadPoolTaskExecutor springs = new ThreadPoolTaskExecutor();
  private final PriorityTaskExecutor ours = new PriorityTaskExecutor();

  @Nested
  class Springs extends ExecutorContract {
    Springs() {
      super(springs, springs);
    }
  }

  @Nested
  class Ours extends ExecutorContract {
    Ours() {
      super(ours, ours);
    }
  }

  @Nested
  class View extends ExecutorContract {
    View() {
      super(ours, ours.atPriority(-1));
    }
  }
}
