package io.concurrentpq.fair.internal.tasks;

import io.concurrentpq.blocking.Permit;
import io.concurrentpq.internal.Checks;
import io.concurrentpq.internal.Wrapping;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeoutException;
import java.util.function.ToIntFunction;

/**
 * Makes each kind of task and submits it. The share function and the wrapper are called here, on
 * the submitting thread.
 *
 * @param <K> the type of the keys
 */
public final class Submitter<K> {
  private final ToIntFunction<? super K> shares;
  private final Wrapping wrapping;

  public Submitter(ToIntFunction<? super K> shares, Wrapping wrapping) {
    this.shares = shares;
    this.wrapping = wrapping;
  }

  public <T> CompletableFuture<T> call(K key, long priority, Terms terms, Callable<T> body) {
    return submit(key, new CallableTask<>(terms, priority, wrapping.around(body))).future();
  }

  public CompletableFuture<Void> run(K key, long priority, Terms terms, Runnable body) {
    Callable<Void> callable = Executors.callable(wrapping.around(body), null);
    return submit(key, new CallableTask<>(terms, priority, callable)).future();
  }

  public <T> CompletableFuture<T> callAsync(
      K key, long priority, Terms terms, Callable<? extends CompletionStage<T>> body) {
    return submit(key, new AsyncTask<>(terms, priority, wrapping.around(body))).future();
  }

  public CompletableFuture<Permit> acquireAsync(K key, long priority, Terms terms) {
    return submit(key, new PermitTask(terms, priority)).future();
  }

  public Permit acquire(K key, long priority, Terms terms)
      throws InterruptedException, TimeoutException {
    if (Thread.interrupted()) {
      throw new InterruptedException();
    }
    return submit(key, new PermitTask(terms, priority)).await();
  }

  public void execute(K key, Terms terms, Runnable body) {
    RunnableTask task = new RunnableTask(body, wrapping.around(body));
    if (!terms.dispatcher().submit(key, shareOf(key), task)) {
      task.throwRejection(terms);
    }
  }

  private <T extends TaskWithFuture<?>> T submit(K key, T task) {
    if (!task.terms().dispatcher().submit(key, shareOf(key), task)) {
      task.report();
    }
    return task;
  }

  private int shareOf(K key) {
    return Checks.between("share", shares.applyAsInt(key), 1, Integer.MAX_VALUE);
  }
}
