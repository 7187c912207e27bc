package io.concurrentpq.blocking.internal.semaphore;

import io.concurrentpq.blocking.internal.semaphore.Waiter.Outcome;
import io.concurrentpq.partition.internal.ComparingPartition;
import io.concurrentpq.partition.internal.KeyedPartition;
import io.concurrentpq.partition.internal.Partition;
import java.time.Duration;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Decides who gets a permit. It is not thread-safe.
 *
 * <p>Between calls, the head of the queue does not fit. A method that decides waiters returns the
 * first of them, linked to the others, and the caller must tell them. A method reads the clock and
 * allocates before it changes anything.
 */
final class Ledger {
  private static final long NANOS_PER_SECOND = 1_000_000_000;

  private final Partition<Waiter> queue;
  private final int capacity;
  private final LongSupplier clock;
  private final long origin;
  private long limit;
  private long inUse;

  private long granted;
  private long rejected;
  private long evicted;
  private long abandoned;

  // In nanoseconds alone, the waits of 10,000 threads would overflow in eleven days.
  private long waitedSeconds;
  private long waitedNanos;

  Ledger(Options options) {
    queue =
        options.nanosPerLevel() == 0
            ? new KeyedPartition<>()
            : new ComparingPartition<>(
                new AgeingComparator(options.nanosPerLevel()), /* fifoTies= */ true);
    capacity = options.queueCapacity();
    clock = options.clock();
    origin = clock.getAsLong();
    limit = options.limit();
  }

  /** Opens the grant if nobody waits and it fits. This is the usual case, and needs no waiter. */
  boolean grantIfNobodyWaits(Grant grant) {
    if (queue.size() > 0 || !fits(grant)) {
      return false;
    }
    open(grant);
    return true;
  }

  /** Grants a newcomer's request if it fits and is more urgent than every waiter. */
  boolean grantAhead(Waiter newcomer) {
    newcomer.arrival = now();
    if (!fits(newcomer.grant) || (queue.size() > 0 && !precedes(newcomer, head()))) {
      return false;
    }
    open(newcomer.grant);
    newcomer.outcome = Outcome.GRANTED;
    return true;
  }

  /** Grants, queues or rejects a newcomer's request. To queue it, it may evict the last waiter. */
  @Nullable Waiter admit(Waiter newcomer) {
    if (grantAhead(newcomer)) {
      return newcomer;
    }
    if (queue.size() < capacity) {
      queue.add(newcomer.key(), newcomer, newcomer);
      return null;
    }
    Waiter last = capacity == 0 ? null : queue.valueAt(queue.last());
    if (last == null || !precedes(newcomer, last)) {
      rejected++;
      newcomer.outcome = Outcome.REJECTED;
      return newcomer;
    }
    queue.add(newcomer.key(), newcomer, newcomer);
    remove(last);
    evicted++;
    last.outcome = Outcome.EVICTED;
    return last;
  }

  /** Takes a waiter out of the queue, if it is still there. It stays undecided. */
  @Nullable Waiter withdraw(Waiter waiter) {
    if (!waiter.isQueued()) {
      return null;
    }
    long now = now();
    remove(waiter);
    abandoned++;
    return serve(now);
  }

  /** Closes the grant, if it is open. */
  @Nullable Waiter close(Grant grant) {
    if (!grant.open) {
      return null;
    }
    long now = queue.size() == 0 ? 0 : now();
    grant.open = false;
    inUse -= grant.weight;
    return serve(now);
  }

  @Nullable Waiter setLimit(long newLimit) {
    long now = now();
    limit = newLimit;
    return serve(now);
  }

  long limit() {
    return limit;
  }

  long inUse() {
    return inUse;
  }

  int queued() {
    return queue.size();
  }

  Counts counts() {
    Duration waited = Duration.ofSeconds(waitedSeconds, waitedNanos);
    return new Counts(granted, rejected, evicted, abandoned, waited);
  }

  /** Grants the head's request for as long as it fits. */
  private @Nullable Waiter serve(long now) {
    Waiter first = null;
    Waiter previous = null;
    while (queue.size() > 0) {
      Waiter head = head();
      if (!fits(head.grant)) {
        break;
      }
      remove(head);
      open(head.grant);
      addWait(Math.max(0, now - head.arrival));
      head.outcome = Outcome.GRANTED;
      if (previous == null) {
        first = head;
      } else {
        previous.nextDecided = head;
      }
      previous = head;
    }
    return first;
  }

  /** A request that is heavier than the whole limit fits when nothing is in use. */
  private boolean fits(Grant grant) {
    return grant.weight <= limit - inUse || (inUse == 0 && limit > 0);
  }

  private void open(Grant grant) {
    grant.open = true;
    inUse += grant.weight;
    granted++;
  }

  private Waiter head() {
    return queue.valueAt(queue.first());
  }

  private void remove(Waiter waiter) {
    queue.removeAt(queue.positionOf(waiter));
  }

  private boolean precedes(Waiter first, Waiter second) {
    return queue.precedes(first.key(), first, second.key(), second);
  }

  private void addWait(long nanos) {
    waitedNanos += nanos % NANOS_PER_SECOND;
    waitedSeconds += nanos / NANOS_PER_SECOND + waitedNanos / NANOS_PER_SECOND;
    waitedNanos %= NANOS_PER_SECOND;
  }

  /** Counts from the ledger's creation, so that it does not wrap as {@code nanoTime} may. */
  private long now() {
    return Math.max(0, clock.getAsLong() - origin);
  }
}
