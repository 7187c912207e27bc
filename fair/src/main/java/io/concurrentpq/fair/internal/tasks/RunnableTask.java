package io.concurrentpq.fair.internal.tasks;

import static io.concurrentpq.fair.internal.policy.FairQueue.NEVER;

import io.concurrentpq.fair.internal.tracking.Ending;
import io.concurrentpq.fair.internal.tracking.Task;
import io.concurrentpq.internal.Throwables;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Future;

/** A task of {@code forKey}. It has no future to tell, so it is never evicted and never expires. */
final class RunnableTask extends Task {
  private final Runnable submitted;
  private final Runnable wrapped;

  RunnableTask(Runnable submitted, Runnable wrapped) {
    super(0);
    this.submitted = submitted;
    this.wrapped = wrapped;
  }

  @Override
  public boolean run() {
    try {
      wrapped.run();
      end(Ending.RETURNED, null);
    } catch (Throwable e) {
      end(Ending.THREW, e);
    }
    return true;
  }

  @Override
  public void report() {
    Ending ending = ending();
    if ((ending == Ending.STOPPED || ending == Ending.REFUSED)
        && submitted instanceof Future<?> future) {
      try {
        future.cancel(false);
      } catch (Throwable e) {
        Throwables.reportUncaught(e);
      }
    }
    if (ending == Ending.THREW || ending == Ending.REFUSED) {
      Throwables.reportUncaught(failure());
    }
  }

  /** Throws the exception that says why it was not accepted. */
  void throwRejection(Terms terms) {
    if (ending() != Ending.REFUSED) {
      throw terms.rejection(ending());
    }
    Throwable refusal = failure();
    boolean isChecked = !(refusal instanceof RuntimeException || refusal instanceof Error);
    throw isChecked ? new CompletionException(refusal) : Throwables.rethrow(refusal);
  }

  @Override
  protected long cost() {
    return 1;
  }

  @Override
  protected long maximumWait() {
    return NEVER;
  }

  @Override
  protected boolean isEvictable() {
    return false;
  }
}
