package io.concurrentpq.blocking.internal.pages;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.concurrentpq.blocking.internal.monitor.Sleeper;
import io.concurrentpq.blocking.internal.timer.Clock;
import io.concurrentpq.blocking.internal.timer.NextDue;
import io.concurrentpq.blocking.internal.timer.TimedNode;
import io.concurrentpq.partition.internal.Node;
import java.util.List;
import java.util.concurrent.Delayed;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.RunnableScheduledFuture;
import org.jspecify.annotations.Nullable;

/** A scheduler's waiting tasks, under its bound. Calls on far timers lock only a stripe. */
public final class Timers extends PagedTimetable {
  /*
   * A shared count of the timers would be a shared cache line. So stripes get the bound's places in
   * blocks, and keep those of cancelled timers. When none seems free, all spare ones are taken back.
   */

  private static final int LARGEST_BLOCK = 256;

  private volatile int capacity = Integer.MAX_VALUE;

  /** A stricter policy counts as another, and voids what a move has learnt of the old one. */
  private volatile int shutdowns;

  /**
   * Set while spare places may not be used: after a shutdown, above the bound, and while a thread
   * waits for room. It is read under a stripe's lock, and set before the stripes are counted.
   */
  private volatile boolean strict;

  /** From when the timers pass the bound, until one next finds room. */
  private boolean overfull;

  public Timers(Clock clock) {
    super(clock);
  }

  public int capacity() {
    return capacity;
  }

  public void setCapacity(int tasks) {
    change(
        () -> {
          capacity = tasks;
          return reviewBound();
        });
  }

  public boolean isAccepting() {
    return shutdowns == 0;
  }

  /** From now on {@link #admit} fails. Tasks can still be handed back. */
  @SuppressWarnings("NonAtomicVolatileUpdate") // Under the lock.
  public void stopAccepting() {
    change(
        () -> {
          shutdowns++;
          return reviewBound();
        });
  }

  /** Makes the decorator stand for a timer that has not been queued. */
  public void decorate(Timer<?> timer, RunnableScheduledFuture<?> decorator) {
    timer.place = new Decoration(decorator);
  }

  /** Queues a new timer. Returns false if the queue is full or no longer accepts any. */
  public boolean admit(Timer<?> timer, long now) {
    notePriority(timer.priority);
    if (timer.time - now >= NEAR_NANOS) {
      Stripe stripe = stripeOfCaller();
      stripe.lock();
      try {
        long arrival = stripe.arrive(now);
        if (arrival != now) {
          timer.time = Clock.after(timer.time, arrival - now);
        }
        boolean mayPage = timer.place == null && !strict && stripe.spare > 0;
        Page page = mayPage ? stripe.pageWithRoom(timer.time, now) : null;
        if (page != null) {
          page.add(timer);
          stripe.spare--;
          return true;
        }
      } finally {
        stripe.held = 0;
      }
    }
    return admit(timer, now, false);
  }

  /**
   * As {@link #admit(Timer, long)}, also for a timer that others may know. Above a lowered bound,
   * one that is {@code replacing} a dropped task needs no room.
   */
  public boolean admit(Timer<?> timer, long now, boolean replacing) {
    int index = prepare(timer);
    return change(
        () -> isAccepting() && insert(timer, now, index, replacing && !hasRoom() && overfull));
  }

  /** Queues a timer that is handed back. */
  public boolean put(Timer<?> timer, long nanos) throws InterruptedException {
    int index = prepare(timer);
    return awaitRoom(
        nanos,
        () -> {
          refuseAfterShutdown(timer.isRefused());
          return insert(timer, clock.now(), index, false);
        });
  }

  /** Queues a task that is no timer of this scheduler. */
  public boolean putForeign(Runnable task, long nanos) throws InterruptedException {
    long time = timeOf(task);
    return awaitRoom(
        nanos,
        () -> {
          refuseAfterShutdown(false);
          return hasRoom() && set(new TimedNode<>(), task, time, 0);
        });
  }

  /** Returns whether there is no room, and nothing that a poll could drop to make some. */
  public boolean isFullAndNothingIsDue() {
    while (true) {
      NextDue<Runnable> next =
          this.<@Nullable NextDue<Runnable>>change(() -> hasRoom() ? null : findNext());
      if (next == null || !next.isUndecided()) {
        return next != null && !next.isDue();
      }
    }
  }

  /** Notes that it was no worker who has just taken this timer. */
  public void markRemoved(Timer<?> timer) {
    change(
        () -> {
          if (!isQueued(timer)) {
            timer.slot = Timer.OUTSIDE;
          }
          return true;
        });
  }

  /** Queues a periodic timer for its next run. A bound would end the task without a word. */
  public void repeat(Timer<?> timer) {
    int index = Stripes.indexOfCaller();
    long now = arrive(clock.now(), timer.fixedDelay());
    if (timer.place instanceof Decoration decoration) {
      change(() -> timer.time = timer.nextTime(now));
      decoration.measureLag(timer, clock);
      change(() -> timer.holdNextTime() && requeue(timer, now, index));
    } else {
      change(() -> requeue(timer, now, index));
    }
  }

  public boolean reschedule(Timer<?> timer, long delay, long reading) {
    long now = arrive(reading, delay);
    long time = Clock.after(now, Math.max(delay, 0));
    if (timer.place instanceof Page page && moveWithinStripe(timer, page, time, now)) {
      return true;
    }
    int index = Stripes.indexOfCaller();
    while (true) {
      int seen = shutdowns;
      // A shutdown may have kept it only because it was due.
      boolean kept = seen == 0 || timer.outlivesShutdown(delay);
      Boolean moved =
          this.<@Nullable Boolean>change(
              () ->
                  shutdowns != seen
                      ? null
                      : kept && !timer.isDone() && move(timer, time, now, index));
      if (moved != null) {
        return moved;
      }
    }
  }

  public boolean reprioritize(Timer<?> timer, long priority) {
    notePriority(priority);
    return change(
        () -> {
          if (timer.isDone() || !isQueued(timer)) {
            return false;
          }
          TimedNode<Runnable> node = rankOf(timer);
          if (node != null) {
            set(node, timer.entry(), node.key(), priority);
          }
          timer.priority = priority;
          return true;
        });
  }

  /** Returns false if the timer was not queued. */
  public boolean remove(Timer<?> timer) {
    Node<?> place = timer.place;
    if (place instanceof Page page && removeFromStripe(timer, page.stripe)) {
      return true;
    }
    return place != null && change(() -> removeFromAnywhere(timer));
  }

  public boolean holds(Timer<?> timer) {
    return change(() -> isQueued(timer));
  }

  /** Returns the number of all waiting tasks, where {@link #size} has only the ranked ones. */
  public int total() {
    return change(
        () -> {
          reclaimSpares();
          return (int) placesTaken();
        });
  }

  public List<Runnable> entries() {
    return change(this::rankedAndPaged);
  }

  /** Puts back what {@link #poll} has returned, whatever the bound. */
  public void restore(Runnable entry, @Nullable Timer<?> timer) {
    int index = timer == null ? 0 : prepare(timer);
    long time = timer == null ? timeOf(entry) : timer.time;
    change(
        () ->
            timer != null
                ? insert(timer, clock.now(), index, true)
                : set(new TimedNode<>(), entry, time, 0) && reviewBound());
  }

  @Override
  protected @Nullable Thread signalPutter() {
    Sleeper<?> first = putters.firstUnsignalled();
    strict = true;
    return first != null && (hasRoom() || !isAccepting()) ? first.signal() : null;
  }

  private Stripe stripeOfCaller() {
    int index = Stripes.indexOfCaller();
    Stripe stripe = stripes.find(index);
    return stripe != null ? stripe : change(() -> stripes.get(index));
  }

  /**
   * Returns when a call counts as made. A near timer needs no time of its own, as the ranks keep
   * ties in order. It is the caller's stripe that counts, since the timers that it moves may lie in
   * any.
   */
  private long arrive(long now, long delay) {
    if (delay < NEAR_NANOS) {
      return now;
    }
    Stripe stripe = stripeOfCaller();
    stripe.lock();
    try {
      return stripe.arrive(now);
    } finally {
      stripe.held = 0;
    }
  }

  /** Does what may call a user's code, and returns the index of the caller's stripe. */
  private int prepare(Timer<?> timer) {
    if (timer.place instanceof Decoration decoration) {
      decoration.measureLag(timer, clock);
    }
    notePriority(timer.priority);
    return Stripes.indexOfCaller();
  }

  private long timeOf(Runnable task) {
    long delay = task instanceof Delayed delayed ? delayed.getDelay(NANOSECONDS) : 0;
    return Clock.shifted(clock.now(), delay);
  }

  private boolean insert(Timer<?> timer, long now, int index, boolean pastBound) {
    if (isQueued(timer)) {
      return true;
    } else if (!pastBound && !hasRoom()) {
      timer.slot = Timer.REFUSED;
      return false;
    }
    file(timer, timer.time, now, index);
    try {
      if (timer.place instanceof Page page) {
        grantSpares(page.stripe);
      }
      reviewBound();
    } catch (StackOverflowError | OutOfMemoryError e) {
      // The timer is queued, and the caller must learn that. The next call looks again.
      strict = true;
    }
    return true;
  }

  private boolean requeue(Timer<?> timer, long now, int index) {
    long time = timer.nextTime(now);
    // It is still queued only if a user has run it by hand.
    if (!(timer.place instanceof Page page && refile(timer, page.stripe, time, now))) {
      file(timer, time, now, index);
    }
    return reviewBound();
  }

  private boolean move(Timer<?> timer, long time, long now, int index) {
    if (timer.place instanceof Page page) {
      return refile(timer, page.stripe, time, now);
    } else if (rankOf(timer) != null) {
      file(timer, time, now, index);
    } else if ((timer.slot >= 0 || timer.isRepeating()) && timer.holdNextTime()) {
      timer.time = time;
    } else {
      return false;
    }
    return true;
  }

  /** Returns false if it takes the shared lock to tell or to do. */
  private boolean moveWithinStripe(Timer<?> timer, Page page, long time, long now) {
    Stripe stripe = page.stripe;
    stripe.lock();
    try {
      if (timer.place != page || timer.isDone() || time - now < NEAR_NANOS || !isAccepting()) {
        return false;
      } else if (time < page.key()) {
        Page other = page.canSpareOne() ? stripe.pageWithRoom(time, now) : null;
        if (other == null) {
          return false;
        }
        other.add(timer);
      }
      timer.time = time;
      if (page.order != null) {
        page.order = null;
      }
      return true;
    } finally {
      stripe.held = 0;
    }
  }

  private boolean removeFromStripe(Timer<?> timer, Stripe stripe) {
    Page page;
    boolean settled = true;
    stripe.lock();
    try {
      if (!(timer.place instanceof Page own) || own.stripe != stripe) {
        return false;
      }
      page = own;
      page.remove(timer);
      stripe.spare++;
      try {
        settled = !strict && page.shrink();
      } catch (StackOverflowError | OutOfMemoryError e) {
        // Only memory is at stake.
      }
    } finally {
      stripe.held = 0;
    }
    if (!settled) {
      settle(page);
    }
    return true;
  }

  /** Leaving the shared lock also wakes a thread that waits for the place. */
  private void settle(Page page) {
    try {
      change(
          () -> {
            tidy(page);
            return true;
          });
    } catch (StackOverflowError | OutOfMemoryError e) {
      // The timer has left, and the caller must learn that. The next call wakes that thread.
    }
  }

  private boolean removeFromAnywhere(Timer<?> timer) {
    if (timer.place instanceof Page page) {
      // It has been rescheduled meanwhile.
      page.stripe.lock();
      try {
        if (!(timer.place instanceof Page own)) {
          return false;
        }
        own.remove(timer);
        pagedPlaces--;
        return true;
      } finally {
        page.stripe.held = 0;
      }
    } else if (!unrank(timer)) {
      return false;
    }
    timer.slot = Timer.OUTSIDE;
    return true;
  }

  private static boolean isQueued(Timer<?> timer) {
    return timer.place instanceof Page || rankOf(timer) != null;
  }

  private long placesTaken() {
    return count() + pagedPlaces;
  }

  private boolean hasRoom() {
    if (placesTaken() >= capacity) {
      reclaimSpares();
    }
    boolean room = placesTaken() < capacity;
    overfull &= !room;
    return room;
  }

  /** A policy that waits for room must not bring a new task in after the shutdown. */
  private void refuseAfterShutdown(boolean neverAccepted) {
    if (!isAccepting() && (neverAccepted || !hasRoom())) {
      throw new RejectedExecutionException("the scheduler has been shut down");
    }
  }

  private void reclaimSpares() {
    stripes.whileStill(
        () -> {
          int spares = stripes.clearSpares();
          pagedPlaces -= spares;
          return true;
        });
  }

  private void grantSpares(Stripe stripe) {
    int block = (int) Math.min((capacity - placesTaken()) / (2L * stripes.count()), LARGEST_BLOCK);
    stripe.lock();
    if (stripe.spare < block) {
      pagedPlaces += block - stripe.spare;
      stripe.spare = block;
    }
    stripe.held = 0;
  }

  /** Returns true. */
  private boolean reviewBound() {
    if (placesTaken() > capacity) {
      strict = true;
      reclaimSpares();
    }
    overfull |= placesTaken() > capacity;
    boolean needed = !isAccepting() || !putters.isEmpty() || overfull;
    if (strict != needed) {
      strict = needed;
    }
    return true;
  }
}
