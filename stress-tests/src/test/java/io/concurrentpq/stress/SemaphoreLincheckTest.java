package io.concurrentpq.stress;

import static io.concurrentpq.stress.Linearizability.Call.call;

import io.concurrentpq.blocking.Permit;
import io.concurrentpq.blocking.PrioritySemaphore;
import io.concurrentpq.contract.Rounds;
import io.concurrentpq.stress.Linearizability.Call;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicReferenceArray;

/**
 * Races a grant with a cancellation, a timeout, an eviction and a new limit. A future completes
 * after the call's effect on the queue, so what is checked is the end: no permit is lost or
 * doubled.
 */
class SemaphoreLincheckTest extends LincheckSuite {

  @Override
  Linearizability scenarios() {
    Linearizability check = new Linearizability(Actual.class, Model.class);
    List<Call> backlog = List.of(call("acquire", 0), call("acquire", 5), call("callAsync", 6));
    List<List<Call>> races =
        List.of(
            List.of(call("close", 0), call("cancel", 5)),
            List.of(call("setLimit", 3), call("timeOut", 6)),
            List.of(call("close", 0), call("setLimit", 0)),
            List.of(call("acquire", 1), call("cancel", 6)),
            List.of(call("close", 0), call("close", 0)));
    // Each takes the model checker some seconds, so the others wait for a soak.
    for (List<Call> race : races.subList(0, Math.min(races.size(), Rounds.of(2)))) {
      check.scenario(backlog, race.stream().map(List::of).toList());
    }
    int[] next = {0};
    return check.random(
        4,
        random -> {
          next[0] = 0;
          return backlog;
        },
        random ->
            switch (random.nextInt(6)) {
              case 0 -> call("cancel", 5 + random.nextInt(2));
              case 1 -> call("timeOut", 5 + random.nextInt(2));
              case 2 -> call("setLimit", random.nextInt(4));
              case 3 -> call("acquire", ++next[0] < 5 ? next[0] : next[0] + 2);
              default -> call("close", 5 * random.nextInt(2));
            });
  }

  /** A request's number is also its priority. */
  public static final class Actual {
    private static final int REQUESTS = 12;

    private final PrioritySemaphore semaphore =
        PrioritySemaphore.builder(1).queueCapacity(2).build();
    private final AtomicReferenceArray<CompletableFuture<?>> futures =
        new AtomicReferenceArray<>(REQUESTS);
    private final CompletableFuture<String> stage = new CompletableFuture<>();
    private final TimeoutException timeout = new TimeoutException();

    public void acquire(int id) {
      futures.set(id, semaphore.acquireAsync(id));
    }

    public void callAsync(int id) {
      futures.set(id, semaphore.callAsync(id, () -> stage));
    }

    public void close(int id) {
      CompletableFuture<?> future = futures.get(id);
      if (future != null
          && future.isDone()
          && !future.isCompletedExceptionally()
          && future.join() instanceof Permit permit) {
        permit.close();
      }
    }

    public void cancel(int id) {
      futures.get(id).cancel(false);
    }

    /** Does what {@code orTimeout} does when its time is up. */
    public void timeOut(int id) {
      futures.get(id).completeExceptionally(timeout);
    }

    public void setLimit(int limit) {
      semaphore.setLimit(limit);
    }

    /** Returns what is wrong. */
    public List<String> drain() {
      List<String> faults = new ArrayList<>();
      if (semaphore.queued() > 0 && semaphore.inUse() < semaphore.limit()) {
        faults.add("a waiter was not served: " + semaphore);
      }
      semaphore.setLimit(REQUESTS);
      stage.complete("done");
      int requests = 0;
      for (int id = 0; id < REQUESTS; id++) {
        close(id);
        if (futures.get(id) != null) {
          requests++;
          if (!futures.get(id).isDone()) {
            faults.add("request " + id + " has no answer");
          }
        }
      }
      PrioritySemaphore.Stats stats = semaphore.stats();
      long counted = stats.granted() + stats.rejected() + stats.evicted() + stats.abandoned();
      if (semaphore.inUse() != 0 || semaphore.queued() != 0 || counted != requests) {
        faults.add(requests + " requests left " + semaphore + " and " + stats);
      }
      return faults;
    }
  }

  /** Nothing is ever wrong. */
  public static final class Model {
    public void acquire(int id) {}

    public void callAsync(int id) {}

    public void close(int id) {}

    public void cancel(int id) {}

    public void timeOut(int id) {}

    public void setLimit(int limit) {}

    public List<String> drain() {
      return List.of();
    }
  }
}
