package consumer;

import io.concurrentpq.spring.PriorityTaskExecutor;
import io.concurrentpq.spring.PriorityTaskScheduler;
import java.time.Instant;

/** Runs a task on each class of the Spring module, and then {@link Main}. */
public final class WithSpring {

  public static void main(String[] args) throws Exception {
    PriorityTaskExecutor executor = new PriorityTaskExecutor();
    PriorityTaskScheduler scheduler = new PriorityTaskScheduler();
    executor.initialize();
    scheduler.initialize();
    try {
      executor.atPriority(1).submit(() -> {}).get();
      scheduler.atPriority(1).schedule(() -> {}, Instant.now()).get();
    } finally {
      executor.shutdown();
      scheduler.shutdown();
    }
    Main.main(args);
  }
}
