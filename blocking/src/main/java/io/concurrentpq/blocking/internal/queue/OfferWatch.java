package io.concurrentpq.blocking.internal.queue;

import org.jspecify.annotations.Nullable;

/**
 * Tells why a subclass's {@code offer} has returned false: the subclass declined the element, or
 * the queue had no room. That method can return only a boolean, so the queue's own {@code offer}
 * reports a lack of room to the watch that is open on its thread.
 */
public final class OfferWatch {
  @SuppressWarnings("ThreadLocalUsage") // There is one instance.
  private final ThreadLocal<@Nullable Watch> current = new ThreadLocal<>();

  public Watch open(Object queue) {
    Watch watch = new Watch(queue, current.get());
    current.set(watch);
    return watch;
  }

  public void reportNoRoom(Object queue) {
    Watch watch = current.get();
    if (watch != null && watch.queue == queue) {
      watch.foundNoRoom = true;
    }
  }

  /** Observes one call of {@code offer}. */
  public final class Watch implements AutoCloseable {
    private final Object queue;
    private final @Nullable Watch outer;
    private boolean foundNoRoom;

    private Watch(Object queue, @Nullable Watch outer) {
      this.queue = queue;
      this.outer = outer;
    }

    public boolean foundNoRoom() {
      return foundNoRoom;
    }

    @Override
    public void close() {
      current.set(outer);
    }
  }
}
