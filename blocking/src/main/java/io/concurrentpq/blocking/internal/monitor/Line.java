package io.concurrentpq.blocking.internal.monitor;

import io.concurrentpq.internal.IntrusiveList;
import org.jspecify.annotations.Nullable;

/** The waiters for one thing, elements or room, in FIFO order. The monitor's lock guards it. */
public final class Line extends IntrusiveList<Waiter> {
  final Monitor monitor;

  /** The thread that has been signalled and has not yet looked at the queue again. */
  @Nullable Sleeper awake;

  Line(Monitor monitor) {
    this.monitor = monitor;
  }

  /** Returns the first waiter, if that is a thread. */
  public @Nullable Sleeper firstSleeper() {
    Waiter first = first();
    return first == null ? null : first.asSleeper();
  }

  /** Adds the waiter at the end. One that is already in line keeps its position. */
  public void join(Waiter waiter) {
    if (!waiter.inLine) {
      waiter.inLine = true;
      addLast(waiter);
    }
  }

  /** Returns false if the waiter was not in line. */
  public boolean leave(Waiter waiter) {
    boolean left = waiter.inLine && remove(waiter);
    waiter.inLine = false;
    return left;
  }

  boolean mayNeedSignal() {
    return awake == null && !isEmpty();
  }

  /** Signals the thread, if there is one, and returns it if it has to be unparked. */
  @Nullable Thread signal(@Nullable Sleeper sleeper) {
    if (sleeper == null) {
      return null;
    }
    awake = sleeper;
    return sleeper.signal();
  }
}
