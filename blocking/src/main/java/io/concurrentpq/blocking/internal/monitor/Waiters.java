package io.concurrentpq.blocking.internal.monitor;

import org.jspecify.annotations.Nullable;

/** Those that wait for one thing, elements or room, in FIFO order. The queue's lock guards it. */
public final class Waiters {
  /** The monitor reads this directly, where a call could overflow the stack. */
  @Nullable Waiter first;

  private @Nullable Waiter last;

  public @Nullable Waiter first() {
    return first;
  }

  public boolean isEmpty() {
    return first == null;
  }

  /** Returns the first in line, if that is a thread which has no signal to answer. */
  public @Nullable Sleeper<?> firstUnsignalled() {
    Sleeper<?> sleeper = first == null ? null : first.asSleeper();
    return sleeper == null || sleeper.isSignalled() ? null : sleeper;
  }

  /** Returns the last in line, if that is a thread. */
  public @Nullable Sleeper<?> lastSleeper() {
    return last == null ? null : last.asSleeper();
  }

  boolean isCostlyToWake() {
    return (first != null && first.isCostlyToWake()) || (last != null && last.isCostlyToWake());
  }

  /** A waiter that is in line keeps its place. */
  public void join(Waiter waiter) {
    if (waiter.linked) {
      return;
    }
    waiter.linked = true;
    waiter.previous = last;
    if (last == null) {
      first = waiter;
    } else {
      last.next = waiter;
    }
    last = waiter;
  }

  /** Returns false if the waiter was not in line. */
  public boolean leave(Waiter waiter) {
    if (!waiter.linked) {
      return false;
    }
    waiter.linked = false;
    if (waiter.previous == null) {
      first = waiter.next;
    } else {
      waiter.previous.next = waiter.next;
    }
    if (waiter.next == null) {
      last = waiter.previous;
    } else {
      waiter.next.previous = waiter.previous;
    }
    waiter.previous = null;
    waiter.next = null;
    return true;
  }
}
