package io.concurrentpq.blocking.internal.semaphore;

import io.concurrentpq.blocking.Permit;
import io.concurrentpq.internal.StackCheck;
import io.concurrentpq.internal.WithdrawingFuture;
import java.util.function.BooleanSupplier;

/** A request that waits as a future. */
final class FutureWaiter extends Waiter {
  final WithdrawingFuture<Permit> future =
      new WithdrawingFuture<>() {
        @Override
        protected boolean withdrawAndThen(BooleanSupplier completion) {
          StackCheck.ensureRoom();
          Waiter served = grant.limiter.withdraw(FutureWaiter.this);
          // The future is completed first, as the callbacks of the others may wait for it.
          try {
            return completion.getAsBoolean();
          } finally {
            grant.limiter.announce(served);
          }
        }
      };

  FutureWaiter(long priority, Grant grant) {
    super(priority, grant);
  }

  @Override
  void completeFuture() {
    grant.limiter.completeInTurn(this);
  }

  void settle() {
    if (outcome != Outcome.GRANTED) {
      future.settleExceptionally(failure());
    } else if (!future.settle(grant)) {
      // Its holder completed it after the grant, so nobody would close the permit.
      grant.limiter.release(grant);
    }
  }

  private Throwable failure() {
    try {
      return rejection();
    } catch (OutOfMemoryError e) {
      return e;
    }
  }
}
