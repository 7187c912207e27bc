package io.concurrentpq.blocking.internal.pool;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.RejectedExecutionHandler;
import java.util.concurrent.ThreadPoolExecutor;
import org.jspecify.annotations.Nullable;

/** Shows a policy the caller's own task, and keeps its priority in case the policy retries it. */
public record Rejections(RejectedExecutionHandler policy, @Nullable Priorities priorities)
    implements RejectedExecutionHandler {

  public Rejections {
    requireNonNull(policy, "handler is null");
  }

  @Override
  public void rejectedExecution(Runnable rejected, ThreadPoolExecutor pool) {
    if (rejected == Workers.NUDGE) {
      return;
    }
    Runnable task = rejected instanceof Command command ? command.task() : rejected;
    if (!(rejected instanceof Command command) || priorities == null || neverRetries()) {
      policy.rejectedExecution(task, pool);
      return;
    }
    priorities.remember(task, command.priority());
    try {
      policy.rejectedExecution(task, pool);
    } catch (RuntimeException e) {
      priorities.forget(task);
      throw e;
    }
  }

  private boolean neverRetries() {
    return policy.getClass() == ThreadPoolExecutor.AbortPolicy.class
        || policy.getClass() == ThreadPoolExecutor.CallerRunsPolicy.class
        || policy.getClass() == ThreadPoolExecutor.DiscardPolicy.class;
  }
}
