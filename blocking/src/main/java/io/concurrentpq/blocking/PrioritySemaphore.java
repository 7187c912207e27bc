package io.concurrentpq.blocking;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.concurrentpq.blocking.internal.semaphore.Counts;
import io.concurrentpq.blocking.internal.semaphore.Limiter;
import io.concurrentpq.blocking.internal.semaphore.Options;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A semaphore that grants permits to its waiters in order of priority, smallest first. Use it to
 * limit concurrent use of a resource where there is no thread pool to queue in, such as on virtual
 * threads or in asynchronous code.
 *
 * <pre>{@code
 * PrioritySemaphore database = PrioritySemaphore.create(20);
 *
 * try (Permit permit = database.acquire(priority)) {
 *   runQuery();
 * }
 * }</pre>
 *
 * <p><b>Order.</b> Threads and futures wait in one queue, by priority and then by arrival. Every
 * {@code long} is a valid priority. Only the head of the queue is served, so if it has to wait,
 * lighter requests behind it wait too. A new request bypasses the queue only if it is strictly more
 * urgent than every waiter and fits at once.
 *
 * <p><b>Weights.</b> A request has a weight of 1 unless it gives another. It fits if the weights of
 * the open permits and its own add up to no more than the limit. A request that is heavier than the
 * whole limit fits once nothing is in use. At a limit of 0, nothing fits.
 *
 * <p><b>A full queue.</b> If the queue has a {@linkplain Builder#queueCapacity capacity} and is
 * full, a new request that is strictly more urgent than the least urgent waiter evicts that waiter.
 * Any other new request that would have to wait is rejected.
 *
 * <p><b>Futures.</b> A waiting future is completed, and runs its callbacks, on the thread whose
 * call served or evicted it. No lock is held then, and a chain of callbacks does not grow the
 * stack. A callback should not block. A future that its holder cancels or completes, as {@link
 * CompletableFuture#orTimeout orTimeout} does, leaves the queue at once. Cancelling a dependent
 * future has no such effect.
 *
 * <p>No permit is lost if it is granted at the same moment as a timeout, an interrupt or a
 * cancellation: it either reaches the caller or returns to the semaphore. The semaphore has no
 * thread and no timer of its own.
 *
 * <p>This class is thread-safe. Memory consistency effects: what a thread does before it closes a
 * permit <i>happens-before</i> what another thread does after it acquires a permit that was granted
 * as a result.
 */
public final class PrioritySemaphore {
  private final Limiter limiter;

  private PrioritySemaphore(Options options) {
    limiter = new Limiter(options);
  }

  /**
   * Returns a semaphore with an unbounded queue and no ageing.
   *
   * @param limit the total weight that may be in use at once
   * @return a new semaphore
   * @throws IllegalArgumentException if the limit is negative
   */
  public static PrioritySemaphore create(long limit) {
    return builder(limit).build();
  }

  /**
   * Returns a builder with the default options.
   *
   * @param limit the total weight that may be in use at once
   * @return a new builder
   * @throws IllegalArgumentException if the limit is negative
   */
  public static Builder builder(long limit) {
    return new Builder(notNegative("limit", limit));
  }

  /**
   * Acquires a permit of weight 1, as {@link #acquire(long, long)} does.
   *
   * @param priority the request's priority; smaller is more urgent
   * @return the permit, which the caller must close
   * @throws InterruptedException if the thread is interrupted on entry or while it waits
   * @throws RejectedException if the queue is full, or the request is evicted from it
   */
  public Permit acquire(long priority) throws InterruptedException {
    return acquire(priority, 1);
  }

  /**
   * Acquires a permit, and waits for it if necessary. If the permit is granted just as the thread
   * is interrupted, the call may return it with the interrupt flag set. To wait without responding
   * to interrupts, use {@code acquireAsync(priority, weight).join()}.
   *
   * @param priority the request's priority; smaller is more urgent
   * @param weight how much of the limit the permit uses
   * @return the permit, which the caller must close
   * @throws IllegalArgumentException if the weight is less than 1
   * @throws InterruptedException if the thread is interrupted on entry or while it waits
   * @throws RejectedException if the queue is full, or the request is evicted from it
   */
  public Permit acquire(long priority, long weight) throws InterruptedException {
    return limiter.acquire(priority, weight);
  }

  /**
   * Acquires a permit of weight 1 if one is available at once, as {@link #tryAcquire(long, long)}
   * does.
   *
   * @param priority the request's priority; smaller is more urgent
   * @return the permit, which the caller must close, or {@code null} if the request would have to
   *     wait
   */
  public @Nullable Permit tryAcquire(long priority) {
    return tryAcquire(priority, 1);
  }

  /**
   * Acquires a permit if one is available at once. Unlike {@link
   * java.util.concurrent.Semaphore#tryAcquire()}, this method never overtakes a waiter that is
   * equally or more urgent.
   *
   * @param priority the request's priority; smaller is more urgent
   * @param weight how much of the limit the permit uses
   * @return the permit, which the caller must close, or {@code null} if the request would have to
   *     wait
   * @throws IllegalArgumentException if the weight is less than 1
   */
  public @Nullable Permit tryAcquire(long priority, long weight) {
    return limiter.tryAcquire(priority, weight);
  }

  /**
   * Acquires a permit of weight 1 within a time limit, as {@link #tryAcquire(long, long, Duration)}
   * does.
   *
   * @param priority the request's priority; smaller is more urgent
   * @param timeout the longest time to wait
   * @return the permit, which the caller must close; or {@code null} if the time passed, the queue
   *     was full or the request was evicted
   * @throws InterruptedException if the thread is interrupted on entry or while it waits
   */
  public @Nullable Permit tryAcquire(long priority, Duration timeout) throws InterruptedException {
    return tryAcquire(priority, 1, timeout);
  }

  /**
   * Acquires a permit, and waits for it for a limited time.
   *
   * @param priority the request's priority; smaller is more urgent
   * @param weight how much of the limit the permit uses
   * @param timeout the longest time to wait; if it is zero or negative, the call does not wait
   * @return the permit, which the caller must close; or null if the time passed, the queue was full
   *     or the request was evicted
   * @throws IllegalArgumentException if the weight is less than 1
   * @throws InterruptedException if the thread is interrupted on entry or while it waits
   */
  public @Nullable Permit tryAcquire(long priority, long weight, Duration timeout)
      throws InterruptedException {
    requireNonNull(timeout, "timeout is null");
    return limiter.tryAcquire(priority, weight, NANOSECONDS.convert(timeout));
  }

  /**
   * Requests a permit of weight 1 without blocking, as {@link #acquireAsync(long, long)} does.
   *
   * @param priority the request's priority; smaller is more urgent
   * @return a future for the permit, which fails with a {@link RejectedException} if the queue is
   *     full or the request is evicted from it
   */
  public CompletableFuture<Permit> acquireAsync(long priority) {
    return acquireAsync(priority, 1);
  }

  /**
   * Requests a permit without blocking. If the future completes with a permit, the caller must
   * close that permit. In particular, if {@code cancel} returns {@code false}, the future may hold
   * a permit that needs closing.
   *
   * <p>A dependent future that times out or is cancelled never receives the permit, which then
   * stays open. For work that may time out or be cancelled, use {@link #callAsync(long, long,
   * Callable)}.
   *
   * @param priority the request's priority; smaller is more urgent
   * @param weight how much of the limit the permit uses
   * @return the future of the permit, which fails with a {@link RejectedException} if the queue is
   *     full or the request is evicted from it
   * @throws IllegalArgumentException if the weight is less than 1
   */
  public CompletableFuture<Permit> acquireAsync(long priority, long weight) {
    return limiter.acquireAsync(priority, weight);
  }

  /**
   * Makes an asynchronous call while holding a permit of weight 1, as {@link #callAsync(long, long,
   * Callable)} does.
   *
   * @param <T> the type of the result
   * @param priority the request's priority; smaller is more urgent
   * @param call the function that starts the work, and returns a stage that completes when it ends
   * @return the future of the stage's result
   */
  public <T> CompletableFuture<T> callAsync(
      long priority, Callable<? extends CompletionStage<T>> call) {
    return callAsync(priority, 1, call);
  }

  /**
   * Makes an asynchronous call once there is a permit for it. The permit is held until the call's
   * stage completes or the call throws. The call runs on this thread or on the one that frees the
   * permit, so it should not block, and must not rely on thread-local state.
   *
   * <p>If the returned future is completed or cancelled while it waits, the call is never made.
   * Cancelling it later cancels the stage, if that is a {@link java.util.concurrent.Future}. A
   * timeout on the returned future does not cancel the stage, so the permit stays in use until the
   * stage completes. Cancelling a plain {@code CompletableFuture} completes it without stopping its
   * work. To hold the permit until that work ends, return its {@link
   * CompletableFuture#minimalCompletionStage}, which cannot be cancelled.
   *
   * @param <T> the type of the result
   * @param priority the request's priority; smaller is more urgent
   * @param weight how much of the limit the permit uses
   * @param call the function that starts the work, and returns a stage that completes when it ends
   * @return the future of the stage's result, which fails with what the call throws, or with a
   *     {@link RejectedException} if the queue is full or the request is evicted from it
   * @throws IllegalArgumentException if the weight is less than 1
   */
  public <T> CompletableFuture<T> callAsync(
      long priority, long weight, Callable<? extends CompletionStage<T>> call) {
    return limiter.callAsync(priority, weight, requireNonNull(call, "call is null"));
  }

  /**
   * Changes the limit, without blocking. A higher limit serves the waiters that then fit. A lower
   * limit revokes no permit, so more than the limit may be in use until enough have been closed.
   *
   * @param limit the total weight that may be in use at once
   * @throws IllegalArgumentException if the limit is negative
   */
  public void setLimit(long limit) {
    limiter.setLimit(notNegative("limit", limit));
  }

  /**
   * Returns the limit.
   *
   * @return the total weight that may be in use at once
   */
  public long limit() {
    return limiter.limit();
  }

  /**
   * Returns how much of the limit is in use.
   *
   * @return the total weight of the permits that have been granted and not closed
   */
  public long inUse() {
    return limiter.inUse();
  }

  /**
   * Returns the length of the queue.
   *
   * @return the number of waiting threads and futures
   */
  public int queued() {
    return limiter.queued();
  }

  /**
   * Returns the statistics since this semaphore was built.
   *
   * @return a consistent snapshot
   */
  public Stats stats() {
    return new Stats(limiter.counts());
  }

  @Override
  public String toString() {
    return "PrioritySemaphore[limit="
        + limit()
        + ", inUse="
        + inUse()
        + ", queued="
        + queued()
        + "]";
  }

  private static long notNegative(String name, long value) {
    if (value < 0) {
      throw new IllegalArgumentException(name + " must not be negative, but is " + value);
    }
    return value;
  }

  /**
   * An immutable snapshot of the outcomes of a semaphore's requests. Each request that is no longer
   * queued is included in exactly one count. The exception is an unsuccessful {@code tryAcquire}
   * without a positive timeout, which is not counted.
   */
  public static final class Stats {
    private final Counts counts;

    private Stats(Counts counts) {
      this.counts = counts;
    }

    /**
     * Returns how many permits have been granted.
     *
     * @return the number of permits, whatever their weights
     */
    public long granted() {
      return counts.granted();
    }

    /**
     * Returns how many requests found the queue full.
     *
     * @return the number of rejections for {@link RejectedException.Reason#QUEUE_FULL}
     */
    public long rejected() {
      return counts.rejected();
    }

    /**
     * Returns how many waiters were evicted by a more urgent request.
     *
     * @return the number of rejections for {@link RejectedException.Reason#EVICTED}
     */
    public long evicted() {
      return counts.evicted();
    }

    /**
     * Returns how many waiters gave up.
     *
     * @return the number that timed out, were interrupted or were cancelled
     */
    public long abandoned() {
      return counts.abandoned();
    }

    /**
     * Returns how long the granted requests waited.
     *
     * @return the sum of their waits
     */
    public Duration totalWait() {
      return counts.totalWait();
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Stats stats && counts.equals(stats.counts);
    }

    @Override
    public int hashCode() {
      return counts.hashCode();
    }

    @Override
    public String toString() {
      return "Stats[granted="
          + granted()
          + ", rejected="
          + rejected()
          + ", evicted="
          + evicted()
          + ", abandoned="
          + abandoned()
          + ", totalWait="
          + totalWait()
          + "]";
    }
  }

  /** A builder of {@link PrioritySemaphore} instances. A builder is not thread-safe. */
  public static final class Builder {
    private final long limit;
    private int queueCapacity = Integer.MAX_VALUE;
    private long nanosPerLevel;
    private LongSupplier clock = System::nanoTime;

    private Builder(long limit) {
      this.limit = limit;
    }

    /**
     * Bounds the queue, which is unbounded by default.
     *
     * @param capacity how many requests may wait; with 0, a request that does not fit is rejected
     * @return this builder
     * @throws IllegalArgumentException if the capacity is negative
     */
    public Builder queueCapacity(int capacity) {
      queueCapacity = (int) notNegative("queueCapacity", capacity);
      return this;
    }

    /**
     * Makes waiters more urgent as they wait, so that none starves. By default they do not age.
     *
     * @param perLevel the wait that is worth one level of priority
     * @return this builder
     * @throws IllegalArgumentException if the duration is not positive
     */
    public Builder ageing(Duration perLevel) {
      requireNonNull(perLevel, "perLevel is null");
      if (perLevel.isNegative() || perLevel.isZero()) {
        throw new IllegalArgumentException("perLevel must be positive, but is " + perLevel);
      }
      nanosPerLevel = NANOSECONDS.convert(perLevel);
      return this;
    }

    /**
     * Sets the clock for ageing and {@link Stats#totalWait}, which is useful in tests. Timeouts
     * always use real time. The clock is read under the semaphore's lock, so it must be quick and
     * must not call the semaphore.
     *
     * @param nanoTime returns nanoseconds from any origin, as {@link System#nanoTime} does
     * @return this builder
     */
    public Builder clock(LongSupplier nanoTime) {
      clock = requireNonNull(nanoTime, "clock is null");
      return this;
    }

    /**
     * Returns a semaphore with these options.
     *
     * @return a new semaphore, with nothing in use
     */
    public PrioritySemaphore build() {
      return new PrioritySemaphore(new Options(limit, queueCapacity, nanosPerLevel, clock));
    }
  }
}
