package io.concurrentpq.fair.internal.tracking;

import static java.util.Objects.requireNonNull;

import io.concurrentpq.fair.internal.policy.Item;
import org.jspecify.annotations.Nullable;

/** A submitted task, from the queue to its outcome. Subclasses say how it runs and reports. */
public abstract class Task extends Item<Task> {
  /** The steps of a task's life. The comment in {@link Lifecycle} shows the list for each. */
  enum State {
    QUEUED,
    /** It has a slot, and waits to be given to the executor. */
    GRANTED,
    /** It has a slot, and is on its way to a thread. */
    HANDED_OVER,
    RUNNING,
    /** It has no slot, and will not run. */
    DROPPED
  }

  // Guarded by the tracker's lock.
  State state = State.QUEUED;
  long submitTime;
  @Nullable Runner runner;

  // These belong to the one thread that ends the task.
  private @Nullable Ending ending;
  private @Nullable Object outcome;
  boolean counted;

  /** Whether a thread had too little stack or heap to report it, and has left that to others. */
  volatile boolean stranded;

  protected Task(long priority) {
    super(priority);
  }

  /**
   * Runs the task. Returns false if it goes on without this thread, and will tell the dispatcher of
   * its end. Only a task that needs no thread can throw, for lack of memory.
   */
  public abstract boolean run();

  /**
   * Tells the user how the task has ended, which runs the user's callbacks. It can fail only for
   * lack of memory, and is then called again.
   */
  public abstract void report();

  /** Returns how many nanoseconds it may wait to start. */
  protected abstract long maximumWait();

  /** Returns false if the thread that gives it a slot should run it, instead of the executor. */
  public boolean needsThread() {
    return true;
  }

  /** Returns whether {@link #run} always returns true. */
  protected boolean isSynchronous() {
    return true;
  }

  /** Records how it has ended, with its result or its failure. */
  public final void end(Ending ending, @Nullable Object outcome) {
    this.ending = ending;
    this.outcome = outcome;
  }

  public final boolean hasEnded() {
    return ending != null;
  }

  public final Ending ending() {
    return requireNonNull(ending);
  }

  protected final @Nullable Object result() {
    return outcome;
  }

  protected final Throwable failure() {
    return (Throwable) requireNonNull(outcome);
  }

  /** Leaves the report to {@link Tracker#catchUp}. */
  public final void strand() {
    stranded = true;
  }
}
