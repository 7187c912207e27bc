package io.concurrentpq.blocking;

import java.io.InvalidObjectException;
import java.io.Serial;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * What a serialized {@link BlockingPQ} holds: its settings and elements, and nothing of their
 * layout. Released versions must stay readable, so this class's name and fields may only be added
 * to.
 */
final class SerialForm<E> implements Serializable {
  @Serial private static final long serialVersionUID = 1;

  private static final int VERSION = 1;

  private final int version;
  private final @Nullable Comparator<? super E> comparator;
  private final @Nullable ToLongFunction<? super E> keyFunction;
  private final int capacity;
  private final boolean fifoTies;

  /** In order of arrival, if ties are FIFO. */
  private final Object[] elements;

  /** The keys as they were read on insertion; empty for a queue that compares. */
  private final long[] keys;

  SerialForm(Monitor<E> monitor) {
    version = VERSION;
    comparator = monitor.settings.comparator();
    keyFunction = monitor.settings.keyFunction();
    capacity = monitor.settings.capacity();
    fifoTies = monitor.settings.fifoTies();
    List<Store.Queued<E>> all = monitor.inOrderOfArrival();
    elements = all.stream().map(Store.Queued::element).toArray();
    keys = keyFunction == null ? new long[0] : all.stream().mapToLong(Store.Queued::key).toArray();
  }

  @SuppressWarnings("unchecked")
  Monitor<E> restore() throws InvalidObjectException {
    if (version != VERSION) {
      throw new InvalidObjectException(
          "the queue was stored in format "
              + version
              + ", but this release reads up to "
              + VERSION);
    }
    if (elements == null
        || keys == null
        || capacity < Math.max(1, elements.length)
        || keys.length != (keyFunction == null ? 0 : elements.length)
        || Arrays.asList(elements).contains(null)) {
      throw new InvalidObjectException("the stored queue's elements do not fit its settings");
    }
    Monitor<E> monitor =
        new Monitor<>(new Settings<>(comparator, keyFunction, capacity, fifoTies), 1);
    for (int i = 0; i < elements.length; i++) {
      monitor.offer(keyFunction == null ? 0 : keys[i], (E) elements[i], null);
    }
    return monitor;
  }
}
