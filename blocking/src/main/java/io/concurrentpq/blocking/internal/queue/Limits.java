package io.concurrentpq.blocking.internal.queue;

/** What keeps a queue from accepting an element. Only the holder of the queue's lock writes it. */
final class Limits {
  volatile int capacity;
  volatile boolean closed;

  /** The sum of the weights. While elements are being evicted, it may wrap. */
  long weight;

  Limits(int capacity) {
    this.capacity = capacity;
  }
}
