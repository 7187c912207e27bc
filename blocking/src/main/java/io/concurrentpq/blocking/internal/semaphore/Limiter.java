package io.concurrentpq.blocking.internal.semaphore;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.concurrentpq.blocking.Permit;
import io.concurrentpq.blocking.RejectedException.Reason;
import io.concurrentpq.blocking.internal.semaphore.Waiter.Outcome;
import io.concurrentpq.internal.StackCheck;
import io.concurrentpq.internal.Throwables;
import io.concurrentpq.internal.Trampoline;
import io.concurrentpq.internal.TurnLock;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The thread-safe side of a priority semaphore.
 *
 * <p>One lock guards the ledger, and every call takes effect while it holds that lock. A call then
 * unlocks, and announces what the ledger has decided: it wakes threads and completes futures. So a
 * grant and a withdrawal never overlap. Whichever comes second finds that the waiter has left the
 * queue.
 */
public final class Limiter {

  /** Few enough for a chain of calls that end at once to fit behind one stack check. */
  private static final int NESTED_CALLBACKS = 4;

  private final TurnLock lock = new TurnLock();

  @GuardedBy("lock")
  private final Ledger ledger;

  private final Trampoline trampoline = new Trampoline(NESTED_CALLBACKS);

  /** Linked here, because closing a permit must work on a full heap. */
  private final Consumer<FutureWaiter> completion = FutureWaiter::settle;

  public Limiter(Options options) {
    ledger = new Ledger(options);
    // An enum whose initialiser first ran on a full heap would stay unusable.
    requireNonNull(Outcome.UNDECIDED);
    requireNonNull(Reason.EVICTED);
  }

  public Permit acquire(long priority, long weight) throws InterruptedException {
    StackCheck.ensureRoom();
    Grant grant = new Grant(this, weight);
    throwIfInterrupted();
    if (grantIfNobodyWaits(grant)) {
      return grant;
    }
    ThreadWaiter waiter = new ThreadWaiter(priority, grant);
    if (!await(waiter, ThreadWaiter.FOREVER)) {
      throw waiter.rejection();
    }
    return grant;
  }

  public @Nullable Permit tryAcquire(long priority, long weight) {
    StackCheck.ensureRoom();
    Grant grant = new Grant(this, weight);
    return grantWithoutWaiting(priority, grant) ? grant : null;
  }

  public @Nullable Permit tryAcquire(long priority, long weight, long nanos)
      throws InterruptedException {
    StackCheck.ensureRoom();
    Grant grant = new Grant(this, weight);
    throwIfInterrupted();
    boolean granted =
        nanos <= 0
            ? grantWithoutWaiting(priority, grant)
            : grantIfNobodyWaits(grant) || await(new ThreadWaiter(priority, grant), nanos);
    return granted ? grant : null;
  }

  public CompletableFuture<Permit> acquireAsync(long priority, long weight) {
    StackCheck.ensureRoom();
    FutureWaiter waiter = new FutureWaiter(priority, new Grant(this, weight));
    if (grantIfNobodyWaits(waiter.grant)) {
      waiter.future.settle(waiter.grant);
    } else {
      submit(waiter);
    }
    return waiter.future;
  }

  public <T> CompletableFuture<T> callAsync(
      long priority, long weight, Callable<? extends CompletionStage<T>> call) {
    StackCheck.ensureRoom();
    FutureWaiter waiter = new FutureWaiter(priority, new Grant(this, weight));
    CompletableFuture<T> result = new AsyncCall<>(waiter, call);
    submit(waiter);
    return result;
  }

  public void setLimit(long limit) {
    StackCheck.ensureRoom();
    announce(locked(ledger -> ledger.setLimit(limit)));
  }

  public long limit() {
    StackCheck.ensureRoom();
    return locked(Ledger::limit);
  }

  public long inUse() {
    StackCheck.ensureRoom();
    return locked(Ledger::inUse);
  }

  public int queued() {
    StackCheck.ensureRoom();
    return locked(Ledger::queued);
  }

  public Counts counts() {
    StackCheck.ensureRoom();
    return locked(Ledger::counts);
  }

  /** Closes a grant, if it is open, and serves those who then fit. */
  void release(Grant grant) {
    announce(giveBack(grant));
  }

  /** Closes a grant, if it is open. The caller must announce the result. */
  @Nullable Waiter giveBack(Grant grant) {
    lock.lock();
    try {
      return ledger.close(grant);
    } finally {
      lock.unlock();
    }
  }

  /** Takes a waiter out of the queue, if it is there. The caller must announce the result. */
  @Nullable Waiter withdraw(Waiter waiter) {
    lock.lock();
    try {
      return ledger.withdraw(waiter);
    } finally {
      lock.unlock();
    }
  }

  /** Tells waiters their outcomes. Threads come first, since a future's callbacks can be slow. */
  void announce(@Nullable Waiter decided) {
    for (Waiter waiter = decided; waiter != null; waiter = waiter.nextDecided) {
      waiter.wakeThread();
    }
    Throwable failure = null;
    for (Waiter waiter = decided, next; waiter != null; waiter = next) {
      next = waiter.nextDecided;
      waiter.nextDecided = null;
      try {
        waiter.completeFuture();
      } catch (Throwable e) {
        // The others hold permits already, and must still learn that.
        failure = e;
      }
    }
    if (failure != null) {
      throw Throwables.rethrow(failure);
    }
  }

  /** Completes a future now, or after the enclosing callbacks if many are nested already. */
  void completeInTurn(FutureWaiter waiter) {
    trampoline.run(completion, waiter);
  }

  /** Returns whether the waiter was granted its permit in time. */
  private boolean await(ThreadWaiter waiter, long nanos) throws InterruptedException {
    submit(waiter);
    try {
      waiter.sleep(nanos);
      if (waiter.outcome == Outcome.UNDECIDED) {
        announce(withdraw(waiter));
      }
    } catch (Throwable e) {
      revoke(waiter);
      throw e;
    }
    // If a decision came before the withdrawal, it stands, and any interrupt flag stays set.
    if (waiter.outcome == Outcome.UNDECIDED) {
      throwIfInterrupted();
    }
    return waiter.outcome == Outcome.GRANTED;
  }

  private void submit(Waiter waiter) {
    Waiter decided;
    lock.lock();
    try {
      decided = ledger.admit(waiter);
    } finally {
      lock.unlock();
    }
    try {
      announce(decided);
    } catch (Throwable e) {
      revoke(waiter);
      throw e;
    }
  }

  /** Undoes a request whose caller gets an exception instead, such as an agent's for parking. */
  private void revoke(Waiter waiter) {
    announce(withdraw(waiter));
    release(waiter.grant);
  }

  private boolean grantIfNobodyWaits(Grant grant) {
    lock.lock();
    try {
      return ledger.grantIfNobodyWaits(grant);
    } finally {
      lock.unlock();
    }
  }

  private boolean grantWithoutWaiting(long priority, Grant grant) {
    return grantIfNobodyWaits(grant)
        || locked(ledger -> ledger.grantAhead(new ThreadWaiter(priority, grant)));
  }

  /** For the calls that are not hot, and that may fail for lack of memory. */
  private <R extends @Nullable Object> R locked(Function<Ledger, R> step) {
    lock.lock();
    try {
      return step.apply(ledger);
    } finally {
      lock.unlock();
    }
  }

  private static void throwIfInterrupted() throws InterruptedException {
    if (Thread.currentThread().isInterrupted()) {
      // Created first, so that the flag stays set if there is no memory for it.
      InterruptedException interruption = new InterruptedException();
      Thread.interrupted();
      throw interruption;
    }
  }
}
