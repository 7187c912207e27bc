package io.concurrentpq.fair;

import static java.util.Objects.requireNonNull;

import io.concurrentpq.fair.Deadlines.Deadline;
import io.concurrentpq.fair.internal.Item;
import io.concurrentpq.internal.Backoff;
import io.concurrentpq.internal.Fields;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/** A submitted task, from the queue to its outcome. */
final class Task extends Item<Task> {

  /** How the body is called. */
  enum Kind {
    CALLABLE,
    ASYNC,
    /** Given to {@code forKey}, so it has no future. */
    RUNNABLE
  }

  /**
   * A task goes down this list, skipping some. It changes only under {@link TaskTracker}'s lock.
   */
  enum State {
    QUEUED,
    /** It has a place, and is on its way to a thread. */
    PLACED,
    RUNNING,
    EXPIRED,
    PUSHED_OUT,
    STOPPED,
    /** It will not run, for the reason in {@link Task#failure}. */
    REFUSED,
    DONE
  }

  private static final VarHandle RUNNER =
      Fields.handle(MethodHandles.lookup(), "runner", Object.class);
  private static final Object INTERRUPTING = new Object();

  // Two flags in place of the Kind, which would make a task 8 bytes larger.
  final boolean async;
  private final boolean callable;

  final Object body;
  @Nullable TaskFuture<?> future;

  State state = State.QUEUED;
  @Nullable Deadline deadline;

  @Nullable Object result;
  @Nullable Throwable failure;

  /** Whether {@code running()} has stopped counting it. */
  boolean returned;

  /** Its outcome is known, but the thread that knew had no stack or heap to report it. */
  volatile boolean stranded;

  // Two links, as one thread can expire a task that another has yet to hand to the executor.
  @Nullable Task nextToStart;
  @Nullable Task nextToSettle;

  /** The thread that is in the body, {@link #INTERRUPTING}, or null. */
  @SuppressWarnings("UnusedVariable") // Used through RUNNER.
  private @Nullable Object runner;

  Task(long priority, Kind kind, Object body) {
    super(priority);
    this.async = kind == Kind.ASYNC;
    this.callable = kind != Kind.RUNNABLE;
    this.body = body;
  }

  @Override
  protected boolean isExpendable() {
    return callable;
  }

  /** Makes this thread the one to {@link #call} and to {@link #interrupt}. */
  void bindToThisThread() {
    RUNNER.setRelease(this, (Object) Thread.currentThread());
  }

  /** Runs the body, unless the future is done, and keeps what it returns or throws. */
  void call() {
    try {
      if (!callable) {
        ((Runnable) body).run();
      } else if (!requireNonNull(future).isDone()) {
        result = ((Callable<?>) body).call();
      }
    } catch (Throwable e) {
      failure = e;
    }
    if (!replaceRunner(Thread.currentThread(), null)) {
      // The interrupt was for this task, and must not reach whatever the thread does next.
      int attempt = 0;
      while (RUNNER.getAcquire(this) == INTERRUPTING) {
        attempt = Backoff.pause(attempt);
      }
      Thread.interrupted();
    }
  }

  /** Interrupts the body, if it is running. */
  void interrupt() {
    if (RUNNER.getAcquire(this) instanceof Thread thread && replaceRunner(thread, INTERRUPTING)) {
      try {
        thread.interrupt();
      } catch (RuntimeException | Error e) {
        // A thread may refuse. The other tasks must still be stopped.
      } finally {
        RUNNER.setRelease(this, (Object) null);
      }
    }
  }

  private boolean replaceRunner(Object expected, @Nullable Object replacement) {
    return RUNNER.compareAndSet(this, expected, replacement);
  }
}
