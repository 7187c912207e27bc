package io.concurrentpq.blocking.internal.pages;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.concurrentpq.blocking.internal.monitor.Contents;
import io.concurrentpq.blocking.internal.monitor.Monitor;
import io.concurrentpq.blocking.internal.monitor.Sleeper;
import io.concurrentpq.blocking.internal.monitor.WakePolicy;
import io.concurrentpq.blocking.internal.timer.Clock;
import io.concurrentpq.blocking.internal.timer.Leader;
import io.concurrentpq.blocking.internal.timer.NextDue;
import io.concurrentpq.blocking.internal.timer.RankedOrder;
import io.concurrentpq.blocking.internal.timer.Timetable;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Delayed;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;

/** A scheduler's waiting tasks, and the locks that guard them. */
public final class Timers implements WakePolicy {
  /*
   * A call on a far timer first tries the FastPath, which locks one stripe. Everything else takes the
   * monitor, which this package calls the shared lock. Under it, the Bound says whether there is room, the
   * PagedOrder says where a timer goes and which is next, and workers wait in the Timetable.
   */

  /** Tells which timers a scheduler keeps after its shutdown. It may call the user's code. */
  public interface ShutdownPolicy {
    boolean keeps(Timer<?> timer, long delay);
  }

  public final Timetable<Runnable> timetable;

  /** The ranked entries, which include every decorator and every task that is not a timer. */
  public final Contents<Runnable> rankedEntries;

  final Monitor monitor = new Monitor(this);

  /** Only {@link PagedOrder#notePriority} is called without the shared lock. */
  final PagedOrder order;

  private final Clock clock;
  private final ShutdownPolicy shutdownPolicy;
  private final Stripes stripes = new Stripes();
  private final Bound bound;
  private final FastPath fastPath;

  @GuardedBy("monitor")
  private final RankedOrder<Runnable> ranked;

  public Timers(Clock clock, ShutdownPolicy shutdownPolicy) {
    this.clock = clock;
    this.shutdownPolicy = shutdownPolicy;
    Leader leader = new Leader();
    ranked = new RankedOrder<>(clock, leader);
    order = new PagedOrder(clock, ranked, stripes, leader);
    bound = new Bound(ranked, stripes);
    fastPath = new FastPath(bound);
    timetable = new Timetable<>(monitor, order, leader);
    rankedEntries = ranked.newContents(monitor);
  }

  public int capacity() {
    return bound.capacity;
  }

  public void setCapacity(int tasks) {
    monitor.lock();
    try {
      bound.capacity = tasks;
      reviewBound();
    } finally {
      monitor.unlock();
    }
  }

  public boolean isAccepting() {
    return bound.isAccepting();
  }

  /** From now on {@link #admit} fails. Tasks can still be handed back. */
  @SuppressWarnings("NonAtomicVolatileUpdate") // It is written only under the lock.
  public void stopAccepting() {
    monitor.lock();
    try {
      bound.shutdowns++;
      reviewBound();
    } finally {
      monitor.unlock();
    }
  }

  /** Queues a new timer. Returns false if the queue is full or no longer accepts any. */
  public boolean admit(Timer<?> timer, long now) {
    order.notePriority(timer.priority);
    long delay = timer.time - now;
    if (delay >= PagedOrder.NEAR_NANOS) {
      Stripe stripe = stripeOfCaller();
      if (fastPath.add(timer, stripe, now)) {
        return true;
      }
      timer.setTime(Clock.after(timer.time, arrive(stripe, now, delay) - now));
    }
    return admit(timer, now, false);
  }

  /**
   * As {@link #admit(Timer, long)}, but always under the shared lock, so other threads may already
   * have the timer. If the queue is above a lowered capacity, a timer is still accepted if it is
   * {@code replacing} a task that the rejection policy has dropped.
   */
  public boolean admit(Timer<?> timer, long now, boolean replacing) {
    Stripe stripe = prepare(timer);
    monitor.lock();
    try {
      return isAccepting()
          && insert(timer, now, stripe, replacing && !bound.hasRoom() && bound.isOverfull());
    } finally {
      monitor.unlock();
    }
  }

  /**
   * Queues an entry that the user adds to the queue, and waits up to this long for room.
   *
   * @param timer the timer behind the entry, or null if it is none of this scheduler's
   */
  public boolean put(Runnable entry, @Nullable Timer<?> timer, long nanos)
      throws InterruptedException {
    Stripe stripe = prepare(timer);
    long time = timer == null ? timeOf(entry) : 0;
    monitor.lock();
    try {
      return insertWhenThereIsRoom(entry, timer, time, stripe, nanos);
    } finally {
      monitor.unlock();
    }
  }

  /** Puts back an entry that has been polled, whatever the capacity. */
  public void restore(Runnable entry, @Nullable Timer<?> timer) {
    Stripe stripe = prepare(timer);
    long time = timer == null ? timeOf(entry) : 0;
    monitor.lock();
    try {
      if (timer == null) {
        insertForeign(entry, time, true);
      } else {
        insert(timer, clock.now(), stripe, true);
      }
    } finally {
      monitor.unlock();
    }
  }

  /** Queues a periodic timer for its next run, whatever the capacity. */
  public void repeat(Timer<?> timer, Repetition repetition) {
    Stripe stripe = stripeOfCaller();
    long now = arrive(stripe, clock.now(), repetition.fixedDelay());
    if (timer.holder instanceof Decoration decoration) {
      // The decorator is asked without a lock, and must see the timer's next time.
      monitor.lock();
      try {
        timer.time = repetition.nextTime(timer.time, now);
        repetition.keepTime();
      } finally {
        monitor.unlock();
      }
      decoration.measureLag(timer, clock);
    }
    monitor.lock();
    try {
      long time = repetition.nextTime(timer.time, now);
      // It is still in a page only if the user has run it by hand.
      if (!order.refile(timer, time, now)) {
        order.file(timer, time, now, stripe);
      }
      reviewBound();
    } finally {
      monitor.unlock();
    }
  }

  /** Makes a timer due this long after a reading of the clock. Returns false if it is too late. */
  public boolean reschedule(Timer<?> timer, long delay, long reading) {
    Stripe stripe = stripeOfCaller();
    long now = arrive(stripe, reading, delay);
    long time = Clock.after(now, Math.max(delay, 0));
    if (fastPath.move(timer, time, now)) {
      return true;
    }
    while (true) {
      // The policy is asked without a lock, so its answer counts only if no shutdown came since.
      int shutdowns = bound.shutdowns;
      boolean kept = shutdowns == 0 || shutdownPolicy.keeps(timer, delay);
      monitor.lock();
      try {
        if (bound.shutdowns == shutdowns) {
          return kept && !timer.isDone() && move(timer, time, now, stripe);
        }
      } finally {
        monitor.unlock();
      }
    }
  }

  /** Returns false if the timer is not waiting. */
  public boolean reprioritize(Timer<?> timer, long priority) {
    monitor.lock();
    try {
      boolean waiting = !timer.isDone() && timer.isQueued();
      if (waiting) {
        order.reprioritize(timer, priority);
      }
      return waiting;
    } finally {
      monitor.unlock();
    }
  }

  /** Returns false if the timer was not queued. */
  public boolean remove(Timer<?> timer) {
    if (fastPath.remove(timer)) {
      return true;
    } else if (timer.holder == null) {
      return false;
    }
    monitor.lock();
    try {
      return order.remove(timer);
    } finally {
      monitor.unlock();
    }
  }

  /** Notes that the user, and not a worker, has just taken this timer. */
  public void markRemoved(Timer<?> timer) {
    monitor.lock();
    try {
      if (!timer.isQueued()) {
        timer.index = Timer.OUTSIDE;
      }
    } finally {
      monitor.unlock();
    }
  }

  public boolean holds(Timer<?> timer) {
    monitor.lock();
    try {
      return timer.isQueued();
    } finally {
      monitor.unlock();
    }
  }

  public int size() {
    monitor.lock();
    try {
      return bound.exactCount();
    } finally {
      monitor.unlock();
    }
  }

  public List<Runnable> entries() {
    monitor.lock();
    try {
      List<Runnable> entries = new ArrayList<>(rankedEntries.snapshot());
      order.copyPagedTo(entries);
      return entries;
    } finally {
      monitor.unlock();
    }
  }

  /** Returns whether there is no room, and nothing that a poll could drop to make some. */
  public boolean isFullAndNothingIsDue() {
    NextDue<Runnable> next;
    do {
      monitor.lock();
      try {
        if (bound.hasRoom()) {
          return false;
        }
        next = order.findNext();
      } finally {
        monitor.unlock();
      }
    } while (next.isUndecided());
    return !next.isDue();
  }

  @Override
  public @Nullable Sleeper takerToWake() {
    return timetable.takerToWake();
  }

  @Override
  public @Nullable Sleeper putterToWake() {
    return bound.hasRoom() || !isAccepting() ? monitor.putters.firstSleeper() : null;
  }

  private Stripe stripeOfCaller() {
    int index = Stripes.indexOfCaller();
    Stripe stripe = stripes.find(index);
    if (stripe != null) {
      return stripe;
    }
    monitor.lock();
    try {
      return stripes.get(index);
    } finally {
      monitor.unlock();
    }
  }

  /**
   * Returns the arrival time of a call, as {@link Stripe#arrive} defines it. A near timer keeps the
   * clock's reading, because ranked timers have FIFO ties anyway.
   */
  private static long arrive(Stripe stripe, long now, long delay) {
    if (delay < PagedOrder.NEAR_NANOS) {
      return now;
    }
    stripe.lock();
    try {
      return stripe.arrive(now);
    } finally {
      stripe.unlock();
    }
  }

  /** Does the steps of an insertion that may call the user's code. Returns the caller's stripe. */
  private Stripe prepare(@Nullable Timer<?> timer) {
    if (timer != null && timer.holder instanceof Decoration decoration) {
      decoration.measureLag(timer, clock);
    }
    return stripeOfCaller();
  }

  private long timeOf(Runnable task) {
    long delay = task instanceof Delayed delayed ? delayed.getDelay(NANOSECONDS) : 0;
    return Clock.shifted(clock.now(), delay);
  }

  @GuardedBy("monitor")
  private boolean insertWhenThereIsRoom(
      Runnable entry, @Nullable Timer<?> timer, long time, Stripe stripe, long nanos)
      throws InterruptedException {
    try (Sleeper putter = new Sleeper(monitor.putters, nanos)) {
      boolean queued;
      do {
        // This is set before room is counted. A cancellation then takes the shared lock, and so
        // wakes this thread.
        bound.strict = true;
        if (!isAccepting() && ((timer != null && timer.isRejected()) || !bound.hasRoom())) {
          throw new RejectedExecutionException("the scheduler has been shut down");
        }
        queued =
            timer == null
                ? insertForeign(entry, time, false)
                : insert(timer, clock.now(), stripe, false);
      } while (!queued && putter.await());
      return queued;
    } finally {
      reviewBound();
    }
  }

  @GuardedBy("monitor")
  private boolean insert(Timer<?> timer, long now, Stripe stripe, boolean pastCapacity) {
    if (timer.isQueued()) {
      return true;
    } else if (!pastCapacity && !bound.hasRoom()) {
      timer.index = Timer.REJECTED;
      return false;
    }
    order.notePriority(timer.priority);
    order.file(timer, timer.time, now, stripe);
    if (timer.holder instanceof Page) {
      bound.grantSpare(stripe);
    }
    reviewBound();
    return true;
  }

  @GuardedBy("monitor")
  private boolean insertForeign(Runnable task, long time, boolean pastCapacity) {
    if (!pastCapacity && !bound.hasRoom()) {
      return false;
    }
    ranked.put(null, task, time, 0);
    reviewBound();
    return true;
  }

  @GuardedBy("monitor")
  private boolean move(Timer<?> timer, long time, long now, Stripe stripe) {
    Repetition repetition = timer.repetition();
    if (order.refile(timer, time, now)) {
      return true;
    } else if (timer.rank() != null) {
      order.file(timer, time, now, stripe);
      return true;
    } else if (repetition != null && (timer.index == Timer.ACCEPTED || repetition.isRunning())) {
      // A worker has it, and will queue it again at this time.
      repetition.keepTime();
      timer.time = time;
      return true;
    }
    return false;
  }

  @GuardedBy("monitor")
  private void reviewBound() {
    bound.review(!monitor.putters.isEmpty());
  }
}
