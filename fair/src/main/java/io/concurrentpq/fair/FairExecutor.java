package io.concurrentpq.fair;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.concurrentpq.fair.Task.Kind;
import io.concurrentpq.internal.Checks;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeoutException;
import java.util.function.LongSupplier;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Runs tasks that belong to keys, such as accounts, tenants or hosts: in order within a key, and in
 * fair shares between keys.
 *
 * <pre>{@code
 * try (FairExecutor<String> accounts = FairExecutor.<String>builder().concurrencyPerKey(1).build()) {
 *   accounts.submit("alice", () -> deposit(100));
 *   accounts.submit("alice", () -> withdraw(30)); // after the deposit
 *   accounts.submit("bob", () -> deposit(5));     // beside them
 * }
 * }</pre>
 *
 * <p>A task needs one of a fixed number of <i>places</i>. Within a key, the smallest priority
 * starts first, and equals in the order of their submission. Between keys, the next free place goes
 * to the key that has used the least time for its share, counting tasks that still run. An idle key
 * earns no credit, and going idle for a moment wipes no debt. A key that is at its limit, spaced or
 * held takes no thread and delays no other. Keys are compared by {@code equals}, and none is kept
 * once it is idle.
 *
 * <h2>Futures</h2>
 *
 * <p>Every accepted task runs once, or has its future failed or cancelled. Cancelling a future, or
 * completing it in any other way, takes a task that has not started out of the queue. As with any
 * {@link CompletableFuture}, it does not interrupt one that has, which keeps its place to its end.
 *
 * <p>Futures complete outside any lock, and their callbacks may call this executor. Callbacks run
 * before the task gives up its place, so one that is slow, or that waits for another task, belongs
 * in an {@code Async} method such as {@code thenApplyAsync}.
 *
 * <p>A submission happens-before its task. At one task a key, each task happens-before the next.
 *
 * @param <K> the type of the keys
 */
public final class FairExecutor<K> implements AutoCloseable {
  static {
    WarmUp.run();
  }

  private final Dispatcher dispatcher;
  private final ToIntFunction<? super K> shares;

  private FairExecutor(Settings settings, ToIntFunction<? super K> shares) {
    this.dispatcher = new Dispatcher(settings);
    this.shares = shares;
  }

  /** Returns a builder with one place per processor, equal shares and no other limit. */
  public static <K> Builder<K> builder() {
    return new Builder<>();
  }

  /** As {@link #submit(Object, long, Callable)}, at priority 0. */
  public <T> CompletableFuture<T> submit(K key, Callable<T> task) {
    return submit(key, 0, task);
  }

  /**
   * Queues a task. If the key or the share function throws, so does this, and the task is not
   * accepted.
   *
   * @param priority the smallest starts first, among the tasks of this key
   * @return a future that fails with {@link RejectedExecutionException} if the queue is full or the
   *     executor is shut down, and with {@link TimeoutException} if the task waits too long
   */
  public <T> CompletableFuture<T> submit(K key, long priority, Callable<T> task) {
    return submit(key, priority, Kind.CALLABLE, task);
  }

  /** As {@link #submitAsync(Object, long, Callable)}, at priority 0. */
  public <T> CompletableFuture<T> submitAsync(K key, Callable<? extends CompletionStage<T>> task) {
    return submitAsync(key, 0, task);
  }

  /**
   * As {@link #submit(Object, long, Callable)}, for a task that holds its place, but no thread,
   * until the stage that it returns completes. A null stage fails the future.
   */
  public <T> CompletableFuture<T> submitAsync(
      K key, long priority, Callable<? extends CompletionStage<T>> task) {
    return submit(key, priority, Kind.ASYNC, task);
  }

  /**
   * Returns a view that submits under this key, at priority 0. It throws {@link
   * RejectedExecutionException} to refuse a task. Its tasks have no future to tell, so they are
   * never pushed out and never expire, and their failures go to the uncaught-exception handler.
   */
  public Executor forKey(K key) {
    requireNonNull(key, "key is null");
    return task ->
        dispatcher.submit(
            key, shareOf(key), new Task(0, Kind.RUNNABLE, requireNonNull(task, "task is null")));
  }

  /**
   * Gives the key no new place for so long. It does not shorten an earlier hold, and tasks that
   * already have a place go on.
   */
  public void hold(K key, Duration time) {
    dispatcher.hold(requireNonNull(key, "key is null"), nanos("time", time));
  }

  /** Returns how many tasks wait for a place. */
  public int queued() {
    return dispatcher.counts().queued();
  }

  /** Returns how many of this key's tasks wait for a place. */
  public int queued(K key) {
    int hash = requireNonNull(key, "key is null").hashCode();
    return dispatcher.counts().queued(key, hash);
  }

  /** Returns how many tasks have been given a place, and have not ended. */
  public int running() {
    return dispatcher.counts().running();
  }

  /** Refuses new tasks. Those that are queued still run, under the same rules. */
  public void shutdown() {
    dispatcher.shutdown();
  }

  /**
   * Refuses new tasks, cancels those that have not started, and interrupts those that run. The
   * stage of an async task is left to complete.
   */
  public void shutdownNow() {
    dispatcher.shutdownNow();
  }

  /** Returns whether new tasks are refused. */
  public boolean isShutdown() {
    return dispatcher.counts().isShutDown();
  }

  /** Returns whether it is shut down, every task has ended, and every future is done. */
  public boolean isTerminated() {
    return dispatcher.counts().isTerminated();
  }

  /**
   * Waits until it is shut down, every task has ended, and every future is done.
   *
   * @param time how long to wait, by the system's clock
   * @return false if the time ran out
   */
  public boolean awaitTermination(Duration time) throws InterruptedException {
    return dispatcher.awaitTermination(NANOSECONDS.convert(requireNonNull(time, "time is null")));
  }

  /**
   * Shuts down, and waits for every task. An interrupt turns that into {@link #shutdownNow}, and is
   * kept. From a task or its callback it does not wait, as it would be waiting for itself.
   */
  @Override
  public void close() {
    shutdown();
    boolean interrupted = false;
    boolean ended = dispatcher.isCalledBack();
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

  private <T> CompletableFuture<T> submit(K key, long priority, Kind kind, Callable<?> body) {
    requireNonNull(key, "key is null");
    Task task = new Task(priority, kind, requireNonNull(body, "task is null"));
    TaskFuture<T> future = new TaskFuture<>(dispatcher, task);
    task.future = future;
    dispatcher.submit(key, shareOf(key), task);
    return future;
  }

  private int shareOf(K key) {
    return atLeastOne("share", shares.applyAsInt(key));
  }

  private static int atLeastOne(String name, int value) {
    return Checks.between(name, value, 1, Integer.MAX_VALUE);
  }

  private static long nanos(String name, Duration time) {
    if (requireNonNull(time, () -> name + " is null").isNegative()) {
      throw new IllegalArgumentException(name + " must not be negative, but is " + time);
    }
    return NANOSECONDS.convert(time);
  }

  /**
   * The options of a {@link FairExecutor}. Each works with every other.
   *
   * @param <K> the type of the keys
   */
  public static final class Builder<K> {
    private int concurrency = Runtime.getRuntime().availableProcessors();
    private int concurrencyPerKey = Settings.UNLIMITED;
    private int queueCapacity = Settings.UNLIMITED;
    private int queueCapacityPerKey = Settings.UNLIMITED;
    private long spacing;
    private long maximumWait = Long.MAX_VALUE;
    private ToIntFunction<? super K> share = key -> 1;
    private @Nullable Executor executor;
    private @Nullable ScheduledExecutorService timers;
    private LongSupplier nanoTime = System::nanoTime;

    private Builder() {}

    /** Sets how many tasks run at once, in all. The default is one per processor. */
    public Builder<K> concurrency(int tasks) {
      concurrency = atLeastOne("concurrency", tasks);
      return this;
    }

    /** Sets how many tasks of one key run at once. 1 gives order per key. No limit by default. */
    public Builder<K> concurrencyPerKey(int tasks) {
      concurrencyPerKey = atLeastOne("concurrencyPerKey", tasks);
      return this;
    }

    /**
     * Gives keys time in proportion to this number, which is at least 1, and by default 1. It is
     * asked at each submission, on that thread, and the latest answer counts.
     */
    public Builder<K> share(ToIntFunction<? super K> share) {
      this.share = requireNonNull(share, "share is null");
      return this;
    }

    /** Sets the least time between two starts of a key. None by default. */
    public Builder<K> spacing(Duration gap) {
      spacing = nanos("spacing", gap);
      return this;
    }

    /**
     * Refuses a task that would have to wait while so many do. But if another key has at least two
     * more queued, the last submitted task of the longest key is refused instead, so that one flood
     * cannot shut the others out. No limit by default.
     */
    public Builder<K> queueCapacity(int tasks) {
      queueCapacity = atLeastOne("queueCapacity", tasks);
      return this;
    }

    /** Refuses a task that would have to wait while so many of its key do. No limit by default. */
    public Builder<K> queueCapacityPerKey(int tasks) {
      queueCapacityPerKey = atLeastOne("queueCapacityPerKey", tasks);
      return this;
    }

    /**
     * Fails a task with {@link TimeoutException} once it has waited this long to start, which is
     * more than zero. No limit by default.
     */
    public Builder<K> maximumWait(Duration time) {
      if (nanos("maximumWait", time) == 0) {
        throw new IllegalArgumentException("maximumWait must be more than zero, but is " + time);
      }
      maximumWait = NANOSECONDS.convert(time);
      return this;
    }

    /**
     * Hands each task to this executor as it gets a place. What the executor throws is that task's
     * failure, and it is never shut down. By default there are threads of its own, which start when
     * needed, end when idle, and are no daemons.
     */
    public Builder<K> runOn(Executor executor) {
      this.executor = requireNonNull(executor, "executor is null");
      return this;
    }

    /**
     * Sets the timers for spacing, holds and expiry, and the clock that they follow. The timers are
     * never shut down. If they refuse, tasks that are spaced or held fail with what they threw. By
     * default there is one thread of its own, started when first needed.
     */
    public Builder<K> time(ScheduledExecutorService timers, LongSupplier nanoTime) {
      requireNonNull(timers, "timers is null");
      this.nanoTime = requireNonNull(nanoTime, "nanoTime is null");
      this.timers = timers;
      return this;
    }

    /** Returns a new executor. It has started no thread. */
    public FairExecutor<K> build() {
      return new FairExecutor<>(
          new Settings(
              concurrency,
              concurrencyPerKey,
              queueCapacity,
              queueCapacityPerKey,
              spacing,
              maximumWait,
              executor,
              timers,
              nanoTime),
          share);
    }
  }
}
