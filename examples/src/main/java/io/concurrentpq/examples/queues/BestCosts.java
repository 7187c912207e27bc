package io.concurrentpq.examples.queues;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Arrays;

/**
 * The least cost known for each node of a search. Costs only fall while it runs, so a stale read
 * causes extra work at worst. A search on one thread pays for no atomic instruction.
 */
public final class BestCosts {
  public static final long NONE = Long.MAX_VALUE;

  private static final VarHandle COST = MethodHandles.arrayElementVarHandle(long[].class);

  private final long[] costs;
  private final boolean shared;

  public BestCosts(int nodes, SearchLoop loop) {
    costs = new long[nodes];
    Arrays.fill(costs, NONE);
    shared = loop.threads() > 1;
  }

  public long get(int node) {
    return shared ? (long) COST.getOpaque(costs, node) : costs[node];
  }

  /** Keeps the cost if it is less than the one known, and returns the one known before. */
  public long lower(int node, long cost) {
    long known = get(node);
    while (cost < known) {
      if (!shared) {
        costs[node] = cost;
        break;
      } else if (COST.compareAndSet(costs, node, known, cost)) {
        break;
      }
      known = get(node);
    }
    return known;
  }

  /** No search may be running. */
  public void forget(int node) {
    costs[node] = NONE;
  }

  /** Returns the costs themselves, for when the search is over. */
  public long[] array() {
    return costs;
  }
}
