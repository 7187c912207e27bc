package io.concurrentpq.spring;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;

/** A task that occupies its thread until it is opened or interrupted. */
final class Gate implements Runnable {
  private final Semaphore entered = new Semaphore(0);
  private final CountDownLatch opened = new CountDownLatch(1);
  private volatile boolean interrupted;

  @Override
  public void run() {
    entered.release();
    try {
      opened.await();
    } catch (InterruptedException e) {
      interrupted = true;
    }
  }

  void awaitThreads(int count) throws InterruptedException {
    entered.acquire(count);
  }

  void open() {
    opened.countDown();
  }

  boolean wasInterrupted() {
    return interrupted;
  }
}
