package io.concurrentpq.blocking.internal.pages;

import io.concurrentpq.blocking.internal.timer.Clock;

/**
 * The calls on a far timer that lock only its stripe. Each returns false, and leaves the timer
 * where it was, if it needs the shared lock after all.
 */
final class FastPath {
  private final Bound bound;

  FastPath(Bound bound) {
    this.bound = bound;
  }

  /** Adds a new timer to an open page. */
  boolean add(Timer<?> timer, Stripe stripe, long now) {
    stripe.lock();
    try {
      long time = Clock.after(timer.time, stripe.nextArrival(now) - now);
      boolean mayAdd = timer.holder == null && !bound.strict && stripe.spare > 0;
      Page page = mayAdd ? stripe.pageWithRoom(time, now) : null;
      if (page == null) {
        return false;
      }
      stripe.arrive(now);
      timer.setTime(time);
      page.add(timer);
      stripe.spare--;
      return true;
    } finally {
      stripe.unlock();
    }
  }

  boolean move(Timer<?> timer, long time, long now) {
    if (!(timer.holder instanceof Page page) || time - now < PagedOrder.NEAR_NANOS) {
      return false;
    }
    page.stripe.lock();
    try {
      if (timer.holder != page || timer.isDone() || !bound.isAccepting()) {
        return false;
      } else if (time < page.key()) {
        Page earlier = page.canSpareOne() ? page.stripe.pageWithRoom(time, now) : null;
        if (earlier == null) {
          return false;
        }
        earlier.add(timer);
      }
      timer.time = time;
      if (page.order != null) {
        page.order = null;
      }
      return true;
    } finally {
      page.stripe.unlock();
    }
  }

  boolean remove(Timer<?> timer) {
    if (!(timer.holder instanceof Page page)) {
      return false;
    }
    page.stripe.lock();
    try {
      // If the bound is strict, a thread may wait for this room, and only the shared lock wakes it.
      if (timer.holder != page || bound.strict || page.isTooThinWithout(1)) {
        return false;
      }
      page.remove(timer, null, Timer.OUTSIDE);
      page.stripe.spare++;
      page.shrink();
      return true;
    } finally {
      page.stripe.unlock();
    }
  }
}
