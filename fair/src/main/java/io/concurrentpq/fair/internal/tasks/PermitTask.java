package io.concurrentpq.fair.internal.tasks;

import static java.util.Objects.requireNonNull;

import io.concurrentpq.blocking.Permit;
import io.concurrentpq.fair.internal.tracking.Ending;
import io.concurrentpq.internal.StackCheck;
import io.concurrentpq.internal.Throwables;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;

/** A task that its holder runs. It holds its slot from the grant until its permit is closed. */
final class PermitTask extends TaskWithFuture<Permit> {
  /** Not an AtomicBoolean, whose first update in a JVM needs memory. */
  private final AtomicInteger closed = new AtomicInteger();

  private final Permit permit = this::close;

  PermitTask(Terms terms, long priority) {
    super(terms, priority);
  }

  @Override
  public boolean needsThread() {
    return false;
  }

  @Override
  protected boolean isSynchronous() {
    return false;
  }

  /** Gives the permit to the future, or ends at once if the holder has given up on that. */
  @Override
  public boolean run() {
    if (future().settle(permit) || isHeld() || !markClosed()) {
      return false;
    }
    end(Ending.ABANDONED, null);
    return true;
  }

  /** Waits for the grant. A grant that races an interrupt is given back. */
  Permit await() throws InterruptedException, TimeoutException {
    boolean acquired = false;
    try {
      future().get();
      acquired = true;
      return permit;
    } catch (ExecutionException e) {
      throw Throwables.rethrow(requireNonNull(e.getCause()));
    } catch (CancellationException e) {
      throw terms().rejection(Ending.SHUT_DOWN);
    } finally {
      if (!acquired && !future().cancel(false) && isHeld()) {
        close();
      }
    }
  }

  /** Returns false if the permit was closed already. */
  private boolean markClosed() {
    return closed.compareAndSet(0, 1);
  }

  private boolean isHeld() {
    return !future().isCompletedExceptionally() && future().getNow(null) == permit;
  }

  private void close() {
    StackCheck.ensureRoomForNestedCall();
    if (markClosed()) {
      end(Ending.RETURNED, permit);
      terms().dispatcher().complete(this);
    }
  }
}
