package io.concurrentpq.blocking.internal.monitor;

import java.util.Collection;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Takes its snapshot at first use, so a stream sees the queue as it is when the stream runs. */
public final class SnapshotSpliterator<E> implements Spliterator<E> {
  private final Collection<E> source;
  private @Nullable Spliterator<E> snapshot;

  public SnapshotSpliterator(Collection<E> source) {
    this.source = source;
  }

  @Override
  public boolean tryAdvance(Consumer<? super E> action) {
    return bound().tryAdvance(action);
  }

  @Override
  public @Nullable Spliterator<E> trySplit() {
    return bound().trySplit();
  }

  @Override
  public long estimateSize() {
    return bound().estimateSize();
  }

  @Override
  public int characteristics() {
    return NONNULL | SIZED | SUBSIZED;
  }

  private Spliterator<E> bound() {
    if (snapshot == null) {
      snapshot = Spliterators.spliterator(source.toArray(), NONNULL);
    }
    return snapshot;
  }
}
