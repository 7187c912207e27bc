package io.concurrentpq.blocking;

import io.concurrentpq.blocking.internal.queue.LockedQueue;
import io.concurrentpq.blocking.internal.queue.Options;
import io.concurrentpq.blocking.internal.queue.QueueSnapshot;
import java.io.InvalidObjectException;
import java.io.Serial;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * What a serialized {@link BlockingPQ} holds: its options and elements, and nothing of their
 * layout. Released versions must stay readable, so this class's name and fields may only be added
 * to.
 *
 * @param <E> the type of the elements
 */
final class SerialForm<E> implements Serializable {
  @Serial private static final long serialVersionUID = 1;

  private static final int VERSION = 2;

  private final int version;
  private final @Nullable Comparator<? super E> comparator;
  private final @Nullable ToLongFunction<? super E> keyFunction;
  private final int capacity;
  private final boolean fifoTies;

  /** Ties stand in order of arrival, if they are FIFO. */
  private final Object[] elements;

  /** The keys as they were read on insertion; empty for a queue that compares. */
  private final long[] keys;

  // From format 2. In a stream of format 1 they are absent, and so null, zero or false.
  private final long maximumWeight;
  private final @Nullable ToLongFunction<? super E> weigher;
  private final @Nullable Consumer<? super E> listener;
  private final @Nullable Function<? super E, ?> id;
  private final @Nullable BinaryOperator<E> merge;
  private final boolean closed;

  /** The weights as they were read on insertion, if there is a weigher. */
  private final long @Nullable [] weights;

  SerialForm(LockedQueue<E> queue) {
    Options<E> options = queue.options;
    QueueSnapshot<E> snapshot = queue.snapshot();
    version = VERSION;
    comparator = options.comparator();
    keyFunction = options.keyFunction();
    capacity = snapshot.capacity;
    fifoTies = options.fifoTies();
    elements = snapshot.elements;
    keys = keyFunction == null ? new long[0] : snapshot.keys;
    maximumWeight = options.maximumWeight();
    weigher = options.weigher();
    listener = options.listener();
    id = options.id();
    merge = options.merge();
    closed = snapshot.closed;
    weights = weigher == null ? null : snapshot.weights;
  }

  /** Calls no user code: the elements are added when the queue is first used. */
  LockedQueue<E> restore() throws InvalidObjectException {
    if (version < 1 || version > VERSION) {
      throw new InvalidObjectException(
          "the queue was stored in format "
              + version
              + ", but this release reads up to "
              + VERSION);
    }
    if (elements == null
        || keys == null
        || capacity < 1
        || keys.length != (keyFunction == null ? 0 : elements.length)
        || Arrays.asList(elements).contains(null)
        || !weightsFit()) {
      throw new InvalidObjectException("the stored queue's elements do not fit its options");
    }
    LockedQueue<E> queue =
        new LockedQueue<>(
            new Options<>(
                comparator,
                keyFunction,
                fifoTies,
                capacity,
                maximumWeight,
                weigher,
                listener,
                id,
                merge));
    if (closed) {
      queue.close();
    }
    queue.fillLater(() -> fill(queue));
    return queue;
  }

  @SuppressWarnings("unchecked")
  private void fill(LockedQueue<E> queue) {
    // Past the bounds, as the capacity may have been lowered below the size.
    for (int i = 0; i < elements.length; i++) {
      E element = (E) elements[i];
      long key = keyFunction == null ? queue.options.keyOf(element) : keys[i];
      queue.preload(key, element, weights == null ? 0 : weights[i]);
    }
  }

  private boolean weightsFit() {
    if (weigher == null || weights == null) {
      return weigher == null && weights == null && maximumWeight == 0;
    }
    long room = maximumWeight;
    for (int i = 0; i < weights.length && room >= 0; i++) {
      room = weights[i] < 0 ? -1 : room - weights[i];
    }
    return room >= 0 && weights.length == elements.length;
  }
}
