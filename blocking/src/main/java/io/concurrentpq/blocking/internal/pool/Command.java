package io.concurrentpq.blocking.internal.pool;

/** Takes a task through the JDK's pool, which has no argument for a priority. */
public record Command(long priority, Runnable task) implements Runnable {
  @Override
  public void run() {
    task.run();
  }
}
