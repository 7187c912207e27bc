package io.concurrentpq.blocking.internal.scheduler;

import io.concurrentpq.internal.Wrapping;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * What a scheduler's builder adds to its constructors.
 *
 * @param runOn where tasks run, or null for the scheduler's own threads
 */
public record Options(
    @Nullable Executor runOn,
    Consumer<? super Throwable> onFailure,
    boolean repeatAfterFailure,
    boolean skipMissedRuns,
    Wrapping wrapping,
    LongSupplier clock) {

  public static final Options NONE =
      new Options(null, failure -> {}, false, false, Wrapping.NONE, System::nanoTime);

  void report(Throwable failure) {
    try {
      onFailure.accept(failure);
    } catch (Throwable e) {
      // The future must still fail with its own cause, and there is nobody else to tell.
    }
  }
}
