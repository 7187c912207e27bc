package io.concurrentpq.fair;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.concurrentpq.blocking.Permit;
import io.concurrentpq.blocking.RejectedException;
import io.concurrentpq.fair.internal.dispatch.Dispatcher;
import io.concurrentpq.fair.internal.dispatch.Options;
import io.concurrentpq.fair.internal.policy.Limits;
import io.concurrentpq.fair.internal.tasks.Submitter;
import io.concurrentpq.fair.internal.tasks.Terms;
import io.concurrentpq.fair.internal.tracking.Ending;
import io.concurrentpq.fair.internal.tracking.Statistics;
import io.concurrentpq.internal.Checks;
import io.concurrentpq.internal.Wrapping;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeoutException;
import java.util.function.LongSupplier;
import java.util.function.ToIntFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * An executor that starts each key's tasks in order, and shares its capacity fairly between the
 * keys. A key is whatever the tasks belong to, such as an account, a tenant or a host.
 *
 * <pre>{@code
 * try (FairExecutor<String> accounts = FairExecutor.<String>builder().concurrencyPerKey(1).build()) {
 *   accounts.submit("alice", () -> deposit(100));
 *   accounts.submit("alice", () -> withdraw(30)); // after the deposit
 *   accounts.submit("bob", () -> deposit(5));     // in parallel with them
 * }
 * }</pre>
 *
 * <p>At most {@link Builder#concurrency concurrency} tasks run at once, each in one <i>slot</i>.
 * Within a key, the task with the smallest priority starts first, and tasks of equal priority start
 * in the order of their submission. Between keys, the next free slot goes to the key that has used
 * the least time in proportion to its {@linkplain Builder#share share}, including the time of its
 * running tasks. A key that cannot start a task, because of its concurrency limit, its {@linkplain
 * Builder#spacing spacing}, a {@linkplain #hold hold} or a {@linkplain #pause pause}, occupies no
 * thread and delays no other key. Keys are compared by {@code equals}.
 *
 * <p>A key that gets more than its share while others are waiting must then wait until they have
 * caught up. Time that it uses while no other key is waiting does not count against it, and a key
 * that uses less than its share saves no credit for later.
 *
 * <p>A {@link Request} gives a task a cost and its own maximum wait, and reports the reason for a
 * rejection. It can also acquire a permit for work that the caller does on its own thread.
 *
 * <h2>Futures</h2>
 *
 * <p>Every accepted task either runs once, or its future fails or is cancelled. Cancelling a
 * future, or completing it in any other way, takes a task that has not started out of the queue. As
 * with any {@link CompletableFuture}, it does not interrupt a running task, which keeps its slot
 * until it ends.
 *
 * <p>Futures complete outside any lock, and their callbacks may call this executor. The thread that
 * ends a task completes its future before it frees the slot. So a callback that is slow, or that
 * waits for another task, belongs in a method such as {@code thenApplyAsync}. A callback can also
 * be run by any thread that joins the future, and can then overlap the key's next task. Work that
 * must precede that task belongs in the task itself. The callbacks of an expired task usually run
 * on the timer thread.
 *
 * <h2>Thread safety</h2>
 *
 * <p>This class is thread-safe. Memory consistency effects: what a thread does before it submits a
 * task <i>happens-before</i> the task runs, and what the task does <i>happens-before</i> a
 * successful return from {@code get} or {@code join} on its future. While a key is limited to one
 * task at a time, each of its tasks <i>happens-before</i> the next.
 *
 * <h2>Limitations</h2>
 *
 * <ul>
 *   <li>The executor keeps a key only while it has tasks, a hold, a spacing delay, a pause or a
 *       limit of its own. With the default timer thread, an idle key whose hold lasts more than
 *       five seconds may be kept until the first call after the hold has ended.
 *   <li>The excess usage of at most 2,048 idle keys is remembered, and small amounts are forgotten
 *       first. It is stored by hash code, so keys with equal hash codes can inherit each other's.
 *       All of it is forgotten once no key is waiting.
 *   <li>With {@code concurrencyPerKey(1)} on the executor's own threads, a key may keep its slot
 *       for up to 64 tasks that start within 0.1 ms. A new key, a more urgent task, a hold or a
 *       cancellation ends that at once.
 *   <li>Each choice of the next key updates the usage of at most 64 keys that have running tasks.
 *       If more than that could be next, the best of those 64 is chosen.
 *   <li>If the JVM runs out of memory or stack, a submission either throws or is fully accepted. A
 *       future that cannot be completed for lack of memory is completed when memory is available,
 *       at the latest during the next call to this executor.
 * </ul>
 *
 * @param <K> the type of the keys
 */
public final class FairExecutor<K> implements AutoCloseable {
  private final Dispatcher dispatcher;
  private final Submitter<K> submitter;
  private final Terms terms;
  private final Terms requestTerms;

  private FairExecutor(Builder<K> builder) {
    Limits limits = builder.limits();
    dispatcher = new Dispatcher(limits, builder.options());
    submitter = new Submitter<>(builder.share, builder.wrapping);
    terms = new Terms(dispatcher, limits, 1, builder.maximumWait, false);
    requestTerms = terms.forRequest();
  }

  /**
   * Returns a builder with one slot per processor, equal shares and no other limit.
   *
   * @param <K> the type of the keys
   * @return a new builder
   */
  public static <K> Builder<K> builder() {
    return new Builder<>();
  }

  /**
   * Queues a task at priority 0, as {@link #submit(Object, long, Callable)} does.
   *
   * @param key the key that the task belongs to
   * @param task the task
   * @param <T> the type of the result
   * @return the task's future
   * @throws NullPointerException if the key or the task is null
   */
  public <T> CompletableFuture<T> submit(K key, Callable<T> task) {
    return submit(key, 0, task);
  }

  /**
   * Queues a task under a key, at the given priority. A rejection is reported through the future.
   * If the key's {@code hashCode} or {@code equals}, the share function or the wrapper throws an
   * exception, this method throws it, and the task is not accepted.
   *
   * @param key the key that the task belongs to
   * @param priority the task's priority; the smallest starts first
   * @param task the task
   * @param <T> the type of the result
   * @return a future for the result. It fails with {@link RejectedExecutionException} if the queue
   *     is full, the task is evicted or the executor is shut down, and with {@link
   *     TimeoutException} if the task exceeds the {@linkplain Builder#maximumWait maximum wait}.
   * @throws IllegalArgumentException if the share function returns less than 1
   * @throws NullPointerException if the key or the task is null
   */
  public <T> CompletableFuture<T> submit(K key, long priority, Callable<T> task) {
    return submitter.call(checkKey(key), priority, terms, task);
  }

  /**
   * Queues an asynchronous task at priority 0, as {@link #submitAsync(Object, long, Callable)}
   * does.
   *
   * @param key the key that the task belongs to
   * @param task the function that starts the work, and returns a stage that completes when it ends
   * @param <T> the type of the result
   * @return a future with the outcome of the stage
   * @throws NullPointerException if the key or the task is null
   */
  public <T> CompletableFuture<T> submitAsync(K key, Callable<? extends CompletionStage<T>> task) {
    return submitAsync(key, 0, task);
  }

  /**
   * Queues an asynchronous task, which holds its slot, but no thread, until the stage that it
   * returns completes. If the task returns {@code null}, its future fails with {@link
   * NullPointerException}. The stage must not wait for a task that needs this slot, or for this
   * executor to terminate.
   *
   * <p>Cancelling the future does not cancel the stage. Use {@link Request#submitAsync} if it
   * should.
   *
   * @param key the key that the task belongs to
   * @param priority the task's priority; the smallest starts first
   * @param task the function that starts the work, and returns a stage that completes when it ends
   * @param <T> the type of the result
   * @return a future with the outcome of the stage, which can also fail like that of {@link
   *     #submit(Object, long, Callable)}
   * @throws NullPointerException if the key or the task is null
   */
  public <T> CompletableFuture<T> submitAsync(
      K key, long priority, Callable<? extends CompletionStage<T>> task) {
    return submitter.callAsync(checkKey(key), priority, terms, task);
  }

  /**
   * Returns a request for this key, with priority 0, a cost of 1 and the builder's maximum wait.
   *
   * @param key the key that the request's tasks belong to
   * @return an immutable request, which can be kept and shared
   * @throws NullPointerException if the key is null
   */
  public Request request(K key) {
    return new KeyRequest<>(submitter, checkKey(key), 0, requestTerms);
  }

  /**
   * Returns an {@link Executor} that submits every task under the given key, at priority 0. Its
   * {@code execute} method throws {@link RejectedExecutionException} if the queue is full or this
   * executor is shut down.
   *
   * <p>These tasks have no future that could report a failure. They are therefore never evicted and
   * never expire, and their exceptions go to the thread's uncaught exception handler. {@link
   * #shutdownNow} discards those that have not started, and cancels any of them that is a {@link
   * Future}.
   *
   * <p>If the executor given to {@link Builder#runOn runOn} refuses a task permanently during
   * {@code execute}, that call throws its exception. A later refusal, by that executor or by the
   * timers, goes to the uncaught exception handler.
   *
   * @param key the key that the view's tasks belong to
   * @return an executor for the key
   * @throws NullPointerException if the key is null
   */
  public Executor forKey(K key) {
    checkKey(key);
    return task -> submitter.execute(key, terms, task);
  }

  /**
   * Stops starting a key's tasks for the given time, for example to honour a {@code Retry-After}
   * header. Tasks that already have a slot continue. This method never shortens an earlier hold,
   * but {@link #resume} ends one.
   *
   * @param key the key to hold
   * @param time how long to hold it
   * @throws IllegalArgumentException if the time is negative
   * @throws NullPointerException if the key or the time is null
   */
  public void hold(K key, Duration time) {
    int hash = checkKey(key).hashCode();
    long nanos = nanos("time", time);
    dispatcher.configure(queue -> queue.hold(key, hash, nanos));
  }

  /**
   * Stops starting a key's tasks until the key is {@linkplain #resume resumed}. Tasks that already
   * have a slot continue. The others stay queued, and can still expire. A shutdown resumes every
   * key, and this method then does nothing.
   *
   * @param key the key to pause, which is kept until it is resumed
   * @throws NullPointerException if the key is null
   */
  public void pause(K key) {
    dispatcher.pause(checkKey(key));
  }

  /**
   * Ends the key's {@linkplain #pause pause} and its {@linkplain #hold hold}, if it has either.
   *
   * @param key the key to resume
   * @throws NullPointerException if the key is null
   */
  public void resume(K key) {
    int hash = checkKey(key).hashCode();
    dispatcher.configure(queue -> queue.resume(key, hash));
  }

  /**
   * Changes the maximum number of tasks that run at once, over all keys. Raising the limit starts
   * waiting tasks at once. Lowering it interrupts nothing.
   *
   * @param tasks the new limit
   * @throws IllegalArgumentException if the limit is less than 1
   */
  public void setConcurrency(int tasks) {
    dispatcher.setConcurrency(atLeastOne("concurrency", tasks));
  }

  /**
   * Gives one key its own limit instead of {@link Builder#concurrencyPerKey concurrencyPerKey}.
   * Lowering the limit interrupts nothing.
   *
   * @param key the key, which is kept until its limit is {@linkplain #resetConcurrency reset}
   * @param tasks how many of its tasks run at once
   * @throws IllegalArgumentException if the limit is less than 1
   * @throws NullPointerException if the key is null
   */
  public void setConcurrency(K key, int tasks) {
    int hash = checkKey(key).hashCode();
    atLeastOne("concurrency", tasks);
    dispatcher.configure(queue -> queue.setConcurrency(key, hash, tasks));
  }

  /**
   * Makes {@link Builder#concurrencyPerKey concurrencyPerKey} apply to the key again.
   *
   * @param key the key
   * @throws NullPointerException if the key is null
   */
  public void resetConcurrency(K key) {
    int hash = checkKey(key).hashCode();
    dispatcher.configure(queue -> queue.resetConcurrency(key, hash));
  }

  /**
   * Returns how many tasks are waiting for a slot.
   *
   * @return the number of queued tasks, including requests for permits
   */
  public int queued() {
    return dispatcher.status().queued();
  }

  /**
   * Returns how many of this key's tasks are waiting for a slot.
   *
   * @param key the key
   * @return the number of its queued tasks, including requests for permits
   * @throws NullPointerException if the key is null
   */
  public int queued(K key) {
    int hash = checkKey(key).hashCode();
    return dispatcher.status().queued(key, hash);
  }

  /**
   * Returns how many tasks have been given a slot and have not ended.
   *
   * @return the number of running tasks, including open permits
   */
  public int running() {
    return dispatcher.status().running();
  }

  /**
   * Returns the totals since this executor was built.
   *
   * @return a snapshot, which does not change
   */
  public Stats stats() {
    return dispatcher.status().readStatistics(Stats::new);
  }

  /**
   * Rejects new tasks, and resumes every paused key. The queued tasks still run, under the same
   * limits and holds.
   */
  public void shutdown() {
    dispatcher.shutdown();
  }

  /**
   * Rejects new tasks, cancels those that have not started, and interrupts those that are running.
   * This method neither cancels the stage of an asynchronous task nor closes an open permit, and
   * termination waits for both.
   */
  public void shutdownNow() {
    dispatcher.shutdownNow();
  }

  /**
   * Returns whether this executor has been shut down.
   *
   * @return true if new tasks are rejected
   */
  public boolean isShutdown() {
    return dispatcher.status().isShutDown();
  }

  /**
   * Returns whether this executor has terminated.
   *
   * @return true if it is shut down, every task has ended, and every future is done
   */
  public boolean isTerminated() {
    return dispatcher.status().isTerminated();
  }

  /**
   * Waits until this executor has {@linkplain #isTerminated terminated}.
   *
   * @param time the longest time to wait, in real time even if the builder set another clock
   * @return {@code true} if the executor has terminated, or {@code false} if the time elapsed first
   * @throws InterruptedException if the thread is interrupted while it has to wait
   * @throws NullPointerException if the time is null
   */
  public boolean awaitTermination(Duration time) throws InterruptedException {
    return dispatcher.awaitTermination(NANOSECONDS.convert(requireNonNull(time, "time is null")));
  }

  /**
   * Shuts this executor down, and waits until every task has ended and every permit has been
   * closed. If the thread is interrupted, this method calls {@link #shutdownNow}, continues to
   * wait, and restores the interrupt status before it returns.
   *
   * <p>If a task or a callback of its future calls this method, it returns without waiting, because
   * it would be waiting for itself. It cannot detect a call from the holder of a permit or from the
   * stage of an asynchronous task, which would wait for ever. Those must call {@link #shutdown}
   * instead.
   */
  @Override
  public void close() {
    shutdown();
    boolean interrupted = false;
    boolean ended = dispatcher.isInsideTask();
    while (!ended) {
      try {
        ended = dispatcher.awaitTermination(Long.MAX_VALUE);
      } catch (InterruptedException e) {
        interrupted = true;
        shutdownNow();
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public String toString() {
    return "FairExecutor[%d running, %d queued%s]"
        .formatted(running(), queued(), isShutdown() ? ", shut down" : "");
  }

  private static <K> K checkKey(K key) {
    return requireNonNull(key, "key is null");
  }

  private static int atLeastOne(String name, int value) {
    return Checks.between(name, value, 1, Integer.MAX_VALUE);
  }

  private static long atLeastOne(String name, long value) {
    if (value < 1) {
      throw new IllegalArgumentException(name + " must be at least 1, but is " + value);
    }
    return value;
  }

  private static long nanos(String name, Duration time) {
    if (requireNonNull(time, () -> name + " is null").isNegative()) {
      throw new IllegalArgumentException(name + " must not be negative, but is " + time);
    }
    return NANOSECONDS.convert(time);
  }

  private static long positiveNanos(String name, Duration time) {
    long nanos = nanos(name, time);
    if (nanos == 0) {
      throw new IllegalArgumentException(name + " must be more than zero, but is " + time);
    }
    return nanos;
  }

  /**
   * A template for submitting tasks under one key with a given priority, cost and maximum wait.
   * {@link FairExecutor#request} returns one. A request is immutable, so it can be kept, shared
   * between threads, and used for any number of tasks.
   *
   * <pre>{@code
   * CompletableFuture<Reply> reply =
   *     gateway.request(tenant)
   *         .priority(isChat ? 0 : 10)
   *         .cost(tokens)
   *         .maximumWait(Duration.ofSeconds(2))
   *         .submitAsync(() -> model.complete(prompt));
   * }</pre>
   *
   * <p>Its futures fail with {@link RejectedException} if the task is rejected or evicted, and with
   * {@link TimeoutException} if it waits too long. {@link FairExecutor#shutdownNow} cancels those
   * whose tasks have not started.
   */
  public interface Request {
    /**
     * Returns a request like this one with another priority.
     *
     * @param priority the priority; the smallest starts first
     * @return the new request
     */
    Request priority(long priority);

    /**
     * Returns a request like this one with another cost, which counts for {@link Builder#rate rate}
     * and {@link Builder#chargeByCost chargeByCost}.
     *
     * @param units the cost of each task
     * @return the new request
     * @throws IllegalArgumentException if the cost is less than 1
     */
    Request cost(long units);

    /**
     * Returns a request like this one with its own maximum wait instead of the builder's.
     *
     * @param time how long a task may wait to start, from its submission
     * @return the new request
     * @throws IllegalArgumentException if the time is zero or negative
     * @throws NullPointerException if the time is null
     */
    Request maximumWait(Duration time);

    /**
     * Queues a task with this request's key, priority, cost and maximum wait.
     *
     * @param task the task
     * @param <T> the type of the result
     * @return the task's future
     * @throws NullPointerException if the task is null
     */
    <T> CompletableFuture<T> submit(Callable<T> task);

    /**
     * Queues a task that has no result.
     *
     * @param task the task
     * @return the task's future
     * @throws NullPointerException if the task is null
     */
    CompletableFuture<Void> run(Runnable task);

    /**
     * Queues an asynchronous task, which holds its slot, but no thread, until the stage that it
     * returns completes. Cancelling the future after the task has started calls {@code
     * cancel(true)} on that stage, if it is a {@link Future}. A timeout on the returned future does
     * not cancel the stage, so apply {@code orTimeout} to the stage itself.
     *
     * @param task the function that starts the work, and returns a stage that completes when it
     *     ends
     * @param <T> the type of the result
     * @return a future with the outcome of the stage
     * @throws NullPointerException if the task is null
     */
    <T> CompletableFuture<T> submitAsync(Callable<? extends CompletionStage<T>> task);

    /**
     * Waits for a slot, so that the caller can do the work on its own thread. The permit counts as
     * a running task until it is closed.
     *
     * @return the permit, which the caller must close
     * @throws InterruptedException if the thread is interrupted before or while it waits
     * @throws RejectedException if the request is rejected or evicted, or {@link
     *     FairExecutor#shutdownNow} is called while it waits
     * @throws TimeoutException if the maximum wait has passed
     */
    Permit acquire() throws InterruptedException, TimeoutException;

    /**
     * Requests a slot without blocking, so that the caller can do the work itself. The permit
     * counts as a running task until it is closed. The future's callbacks usually run on the thread
     * that frees the slot, so they should not block.
     *
     * <p>To withdraw the request, cancel or complete the returned future itself, not a dependent
     * future. If that comes too late, the future holds the permit, and the caller must close it. A
     * dependent future that times out never receives the permit, which then stays open. For work
     * that may time out or be cancelled, use {@link #submitAsync}, which frees its slot by itself.
     *
     * @return a future for the permit, which can fail in the same ways as that of a task
     */
    CompletableFuture<Permit> acquireAsync();
  }

  private static final class KeyRequest<K> implements Request {
    private final Submitter<K> submitter;
    private final K key;
    private final long priority;
    private final Terms terms;

    KeyRequest(Submitter<K> submitter, K key, long priority, Terms terms) {
      this.submitter = submitter;
      this.key = key;
      this.priority = priority;
      this.terms = terms;
    }

    @Override
    public Request priority(long priority) {
      return new KeyRequest<>(submitter, key, priority, terms);
    }

    @Override
    public Request cost(long units) {
      return new KeyRequest<>(submitter, key, priority, terms.withCost(atLeastOne("cost", units)));
    }

    @Override
    public Request maximumWait(Duration time) {
      long nanos = positiveNanos("maximumWait", time);
      return new KeyRequest<>(submitter, key, priority, terms.withMaximumWait(nanos));
    }

    @Override
    public <T> CompletableFuture<T> submit(Callable<T> task) {
      return submitter.call(key, priority, terms, task);
    }

    @Override
    public CompletableFuture<Void> run(Runnable task) {
      return submitter.run(key, priority, terms, task);
    }

    @Override
    public <T> CompletableFuture<T> submitAsync(Callable<? extends CompletionStage<T>> task) {
      return submitter.callAsync(key, priority, terms, task);
    }

    @Override
    public Permit acquire() throws InterruptedException, TimeoutException {
      return submitter.acquire(key, priority, terms);
    }

    @Override
    public CompletableFuture<Permit> acquireAsync() {
      return submitter.acquireAsync(key, priority, terms);
    }
  }

  /**
   * An immutable snapshot of the outcomes of an executor's tasks. Each submitted task or requested
   * permit is included in exactly one count, once it has ended. A call of {@code acquire} on a
   * thread that is already interrupted makes no request.
   */
  public static final class Stats {
    private final long completed;
    private final long failed;
    private final long rejected;
    private final long expired;
    private final long cancelled;
    private final Duration totalWait;

    private Stats(Statistics totals) {
      completed = totals.sum(Ending.RETURNED);
      failed = totals.sum(Ending.THREW);
      rejected =
          totals.sum(
              Ending.QUEUE_FULL,
              Ending.KEY_QUEUE_FULL,
              Ending.EVICTED,
              Ending.SHUT_DOWN,
              Ending.REFUSED);
      expired = totals.sum(Ending.EXPIRED);
      cancelled = totals.sum(Ending.WITHDRAWN, Ending.ABANDONED, Ending.STOPPED);
      totalWait = totals.totalWait();
    }

    /**
     * Returns how many tasks have ended normally.
     *
     * @return the count, including permits that have been closed
     */
    public long completed() {
      return completed;
    }

    /**
     * Returns how many tasks have failed while they ran.
     *
     * @return the count of tasks that threw, or whose stage failed
     */
    public long failed() {
      return failed;
    }

    /**
     * Returns how many tasks have been rejected.
     *
     * @return the count, including tasks that were evicted, or refused by the executor or timers
     */
    public long rejected() {
      return rejected;
    }

    /**
     * Returns how many tasks have expired.
     *
     * @return the count of tasks that did not start within their maximum wait
     */
    public long expired() {
      return expired;
    }

    /**
     * Returns how many tasks have been cancelled.
     *
     * @return the count of tasks that {@code shutdownNow} cancelled, or whose future was cancelled
     *     or completed by its holder before the task ended
     */
    public long cancelled() {
      return cancelled;
    }

    /**
     * Returns how long the tasks that have started had to wait.
     *
     * @return the sum of their times from submission to start
     */
    public Duration totalWait() {
      return totalWait;
    }

    @Override
    public String toString() {
      return "Stats[completed=%d, failed=%d, rejected=%d, expired=%d, cancelled=%d, totalWait=%s]"
          .formatted(completed, failed, rejected, expired, cancelled, totalWait);
    }
  }

  /**
   * A builder of {@link FairExecutor} instances. The options can be used in any combination. A
   * builder is not thread-safe.
   *
   * @param <K> the type of the keys
   */
  public static final class Builder<K> {
    private int concurrency = Runtime.getRuntime().availableProcessors();
    private int concurrencyPerKey = Limits.UNLIMITED;
    private int queueCapacity = Limits.UNLIMITED;
    private int queueCapacityPerKey = Limits.UNLIMITED;
    private long spacing;
    private long maximumWait = Long.MAX_VALUE;
    private boolean priorityAcrossKeys;
    private boolean chargeByCost;
    private Limits.@Nullable Rate rate;
    private ToIntFunction<? super K> share = key -> 1;
    private Wrapping wrapping = Wrapping.NONE;
    private @Nullable ThreadFactory threadFactory;
    private @Nullable Executor executor;
    private @Nullable ScheduledExecutorService timers;
    private LongSupplier nanoTime = System::nanoTime;

    private Builder() {}

    /**
     * Sets the maximum number of tasks that run at once, over all keys. The default is one per
     * processor.
     *
     * @param tasks the number of slots
     * @return this builder
     * @throws IllegalArgumentException if the number is less than 1
     */
    public Builder<K> concurrency(int tasks) {
      concurrency = atLeastOne("concurrency", tasks);
      return this;
    }

    /**
     * Sets how many tasks of one key run at once. By default there is no limit.
     *
     * <p>With a limit of 1, a task that waits for a later task of its own key deadlocks. So does an
     * asynchronous task that returns such a task's future.
     *
     * @param tasks the limit; 1 makes each key's tasks run one after another
     * @return this builder
     * @throws IllegalArgumentException if the limit is less than 1
     */
    public Builder<K> concurrencyPerKey(int tasks) {
      concurrencyPerKey = atLeastOne("concurrencyPerKey", tasks);
      return this;
    }

    /**
     * Sets each key's share, which is its relative weight. While several keys compete for slots,
     * they receive running time in proportion to their shares, as far as their own concurrency
     * limits allow. By default every share is 1.
     *
     * <p>The function is called on the submitting thread each time a task is submitted, and its
     * latest result for a key applies. A result of less than 1 makes the submission throw {@link
     * IllegalArgumentException}.
     *
     * @param share the function that returns the share of a key
     * @return this builder
     * @throws NullPointerException if the function is null
     */
    public Builder<K> share(ToIntFunction<? super K> share) {
      this.share = requireNonNull(share, "share is null");
      return this;
    }

    /**
     * Makes priorities apply across keys, so that the most urgent task that is allowed to start
     * goes first, whatever its key. Shares then decide only among tasks of equal priority. By
     * default, a priority orders only the tasks of its own key.
     *
     * <p>A full queue then evicts its least urgent task for a strictly more urgent one. Among the
     * tasks of one priority, it follows the rule of {@link #queueCapacity}.
     *
     * @return this builder
     */
    public Builder<K> priorityAcrossKeys() {
      priorityAcrossKeys = true;
      return this;
    }

    /**
     * Measures each key's usage by the {@linkplain Request#cost cost} of its tasks instead of their
     * running time. A task's cost is charged when it gets its slot.
     *
     * @return this builder
     */
    public Builder<K> chargeByCost() {
      chargeByCost = true;
      return this;
    }

    /**
     * Limits the rate at which tasks start, over all keys, with a token bucket. Each task takes as
     * many tokens as its {@linkplain Request#cost cost}, which is 1 by default. The bucket is full
     * at first, and refills evenly. By default there is no limit.
     *
     * <p>A task takes its tokens when it gets its slot. If there are too few, the next task waits,
     * and a task that is submitted later overtakes it only if that task is more urgent. Between
     * keys, that needs {@link #priorityAcrossKeys}. Tasks of other keys that were already queued
     * can overtake it as far as their shares require. A task that costs more than the whole bucket
     * starts when the bucket is full, and leaves it in debt.
     *
     * @param units the size of the bucket
     * @param period how long an empty bucket takes to fill
     * @return this builder
     * @throws IllegalArgumentException if the size or the period is zero or negative
     * @throws NullPointerException if the period is null
     */
    public Builder<K> rate(long units, Duration period) {
      rate = new Limits.Rate(atLeastOne("units", units), positiveNanos("period", period));
      return this;
    }

    /**
     * Sets the minimum time between the starts of two tasks of the same key. By default there is
     * none.
     *
     * @param gap the minimum time between starts
     * @return this builder
     * @throws IllegalArgumentException if the time is negative
     * @throws NullPointerException if the time is null
     */
    public Builder<K> spacing(Duration gap) {
      spacing = nanos("spacing", gap);
      return this;
    }

    /**
     * Sets how many tasks may wait for a slot. By default there is no limit.
     *
     * <p>When the queue is full, a new task evicts the newest task of the key with the most queued
     * tasks, so that one key cannot shut the others out. The new task's key must have at least two
     * fewer queued tasks than that key. Otherwise the new task is rejected.
     *
     * @param tasks the capacity
     * @return this builder
     * @throws IllegalArgumentException if the capacity is less than 1
     */
    public Builder<K> queueCapacity(int tasks) {
      queueCapacity = atLeastOne("queueCapacity", tasks);
      return this;
    }

    /**
     * Sets how many tasks of one key may wait for a slot. A further task is rejected, whatever its
     * priority. By default there is no limit.
     *
     * @param tasks the capacity
     * @return this builder
     * @throws IllegalArgumentException if the capacity is less than 1
     */
    public Builder<K> queueCapacityPerKey(int tasks) {
      queueCapacityPerKey = atLeastOne("queueCapacityPerKey", tasks);
      return this;
    }

    /**
     * Fails a task with {@link TimeoutException} once it has waited this long to start. By default
     * there is no limit.
     *
     * @param time the longest wait
     * @return this builder
     * @throws IllegalArgumentException if the time is zero or negative
     * @throws NullPointerException if the time is null
     */
    public Builder<K> maximumWait(Duration time) {
      maximumWait = positiveNanos("maximumWait", time);
      return this;
    }

    /**
     * Sets a function that decorates each task, for example to propagate a logging or tracing
     * context. The function is called once for each task, on the submitting thread, and the {@code
     * Runnable} that it returns runs in place of the task. This is needed even with a Java agent
     * that propagates context through the JDK's pools.
     *
     * <pre>{@code
     * builder.wrapping(task -> Context.current().wrap(task)); // OpenTelemetry
     * }</pre>
     *
     * <p>The decorator covers the task, but not the stage that it returns or the callbacks of its
     * future. If the decorator catches and ignores the exception of a {@code Callable}, the future
     * still fails.
     *
     * @param wrapper the function that decorates a task, which must not return {@code null}
     * @return this builder
     * @throws NullPointerException if the wrapper is null
     */
    public Builder<K> wrapping(UnaryOperator<Runnable> wrapper) {
      wrapping = Wrapping.by(wrapper);
      return this;
    }

    /**
     * Sets the factory for every thread that the executor starts itself: its workers, its timer
     * thread, and the thread that hands tasks to the executor of {@link #runOn runOn}.
     *
     * <p>By default they are not daemons, have normal priority, inherit no thread-local values, and
     * have the context class loader of the thread that calls {@link #build}. They start when they
     * are needed, and end after about ten idle seconds.
     *
     * @param threads the factory
     * @return this builder
     * @throws NullPointerException if the factory is null
     */
    public Builder<K> threadFactory(ThreadFactory threads) {
      threadFactory = requireNonNull(threads, "threads is null");
      return this;
    }

    /**
     * Runs the tasks on another executor, such as one with virtual threads. Each task is passed to
     * it when the task gets a slot. Give it at least as many threads as there are slots, because
     * holds and the rate no longer apply to a task that is waiting inside it.
     *
     * <p><b>Context.</b> That executor cannot propagate context to the tasks; use {@link #wrapping}
     * instead. A task that had to wait may be passed on by any thread, so it would receive no
     * context, or that of another task.
     *
     * <p><b>Rejection.</b> If the executor throws {@link RejectedExecutionException} or a {@link
     * VirtualMachineError}, the task keeps its slot and is offered again after a short pause. Once
     * the executor has refused every task for two seconds, the waiting tasks fail with its
     * exception. Time during which it is busy with earlier tasks of this {@code FairExecutor} does
     * not count. A task fails at once if the executor is shut down or throws anything else.
     *
     * <p><b>Blocking.</b> If a slot is free, a submission calls the executor directly, and blocks
     * if the executor does. Do not submit from the threads of an executor that can block, except
     * from this {@code FairExecutor}'s own tasks and their callbacks. An executor that runs tasks
     * on the calling thread runs each on whichever thread makes it ready, which can be the timer
     * thread or a submitter for another key.
     *
     * <p><b>An extra thread.</b> Tasks that had to wait are passed on by a thread of the {@code
     * FairExecutor}, so that a thread of a full executor never waits for itself. That thread is not
     * needed for the JDK's virtual-thread executor, a {@code ForkJoinPool}, a scheduler, an
     * unbounded {@code ThreadPoolExecutor}, or an executor that runs tasks on the calling thread.
     *
     * <p><b>Interrupts.</b> An interrupt status that a task leaves on the executor's thread is
     * cleared, and one that the thread had before the task is restored.
     *
     * <p><b>Shutdown.</b> The {@code FairExecutor} never shuts the executor down, and should be
     * closed before it. If the executor silently discards a task, as its {@code shutdownNow} does,
     * the task keeps its slot until its maximum wait has passed or {@link FairExecutor#shutdownNow}
     * is called.
     *
     * @param executor the executor that runs the tasks
     * @return this builder
     * @throws NullPointerException if the executor is null
     */
    public Builder<K> runOn(Executor executor) {
      this.executor = requireNonNull(executor, "executor is null");
      return this;
    }

    /**
     * Sets the scheduler and the clock that are used for spacing, holds, expiry, the rate and
     * retries. The clock also measures the running time of tasks. A test can pass a {@code
     * ManualScheduler} to control time. By default the executor uses {@link System#nanoTime} and
     * one timer thread of its own, which starts when it is first needed.
     *
     * @param timers the scheduler, which the executor never shuts down. If it refuses a timer, the
     *     tasks that are waiting for a particular time fail with its exception.
     * @param nanoTime the source of the current time in nanoseconds, which must be the clock that
     *     the scheduler follows
     * @return this builder
     * @throws NullPointerException if the timers or the clock is null
     */
    public Builder<K> time(ScheduledExecutorService timers, LongSupplier nanoTime) {
      requireNonNull(timers, "timers is null");
      this.nanoTime = requireNonNull(nanoTime, "nanoTime is null");
      this.timers = timers;
      return this;
    }

    /**
     * Returns a new executor with these options.
     *
     * @return the executor, which has started no thread yet
     */
    public FairExecutor<K> build() {
      return new FairExecutor<>(this);
    }

    private Limits limits() {
      return new Limits(
          concurrency,
          concurrencyPerKey,
          queueCapacity,
          queueCapacityPerKey,
          spacing,
          priorityAcrossKeys,
          chargeByCost,
          rate);
    }

    private Options options() {
      return new Options(executor, timers, nanoTime, threadFactory);
    }
  }
}
