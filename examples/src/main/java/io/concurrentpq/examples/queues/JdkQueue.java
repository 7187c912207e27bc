package io.concurrentpq.examples.queues;

import io.concurrentpq.ConcurrentPQ;
import io.concurrentpq.Consistency;
import io.concurrentpq.Entry;
import java.util.concurrent.PriorityBlockingQueue;
import org.jspecify.annotations.Nullable;

/** {@link PriorityBlockingQueue} behind our interface, as the yardstick. */
final class JdkQueue<V> implements ConcurrentPQ<V> {
  private final PriorityBlockingQueue<Entry<V>> queue =
      new PriorityBlockingQueue<>(11, (a, b) -> Long.compare(a.key(), b.key()));

  @Override
  public void insert(long key, V value) {
    queue.add(new Entry<>(key, value));
  }

  @Override
  public @Nullable Entry<V> deleteMin() {
    return queue.poll();
  }

  @Override
  public @Nullable Entry<V> peek() {
    return queue.peek();
  }

  @Override
  public int size() {
    return queue.size();
  }

  @Override
  public Consistency consistency() {
    return Consistency.LINEARIZABLE;
  }
}
