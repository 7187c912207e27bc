package io.concurrentpq.examples.queues;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Arrays;

/**
 * The least cost known for each place of a search. Costs only fall while it runs, so a stale read
 * causes extra work at worst. A search on one thread pays for no atomic instruction.
 */
public final class BestCosts {
  public static final long NONE = Long.MAX_VALUE;

  private static final VarHandle COST = MethodHandles.arrayElementVarHandle(long[].class);

  private final long[] costs;
  private final boolean shared;

  public BestCosts(int places, SearchLoop loop) {
    costs = new long[places];
    Arrays.fill(costs, NONE);
    shared = loop.threads() > 1;
  }

  public long get(int place) {
    return shared ? (long) COST.getOpaque(costs, place) : costs[place];
  }

  /** Keeps the cost if it is less than the one known, and returns the one known before. */
  public long lower(int place, long cost) {
    long known = get(place);
    while (cost < known) {
      if (!shared) {
        costs[place] = cost;
        break;
      } else if (COST.compareAndSet(costs, place, known, cost)) {
        break;
      }
      known = get(place);
    }
    return known;
  }

  /** No search may be running. */
  public void forget(int place) {
    costs[place] = NONE;
  }

  /** Returns the costs themselves, for when the search is over. */
  public long[] array() {
    return costs;
  }
}
