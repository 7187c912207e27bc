package io.concurrentpq.blocking;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.RejectedExecutionHandler;
import java.util.concurrent.ThreadPoolExecutor;
import org.jspecify.annotations.Nullable;

/** Shows a policy the caller's own task, and keeps its priority in case the policy retries it. */
record Rejections(RejectedExecutionHandler policy, @Nullable Priorities priorities)
    implements RejectedExecutionHandler {

  Rejections {
    requireNonNull(policy, "handler is null");
  }

  @Override
  public void rejectedExecution(Runnable rejected, ThreadPoolExecutor pool) {
    if (rejected == Workers.NUDGE) {
      return;
    }
    Runnable task = rejected instanceof WorkQueue.Command command ? command.task() : rejected;
    if (!(rejected instanceof WorkQueue.Command command) || priorities == null || neverRetries()) {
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
