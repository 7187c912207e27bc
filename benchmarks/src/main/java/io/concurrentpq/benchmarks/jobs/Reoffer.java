package io.concurrentpq.benchmarks.jobs;

import io.concurrentpq.benchmarks.Defaults;
import io.concurrentpq.blocking.BlockingPQ;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeSet;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Predicate;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/**
 * Offers an entry for one of a million queued ids, as a crawler does. About half rank before the
 * queued one, and take its place.
 */
public class Reoffer extends Defaults {
  private static final int IDS = 1_000_000;
  private static final int SPREAD = 6 * IDS;

  @Param({"blocking-keyed", "blocking-comparator", "treeset-locked"})
  public String queue;

  private Predicate<Page> frontier;

  private record Page(Integer id, long key) implements Comparable<Page> {
    @Override
    public int compareTo(Page other) {
      return key == other.key ? id.compareTo(other.id) : Long.compare(key, other.key);
    }
  }

  @Setup
  public void fill() {
    if (queue.equals("treeset-locked")) {
      frontier = lockedSetAndMap();
    } else {
      BlockingPQ.Builder<Page> builder =
          queue.equals("blocking-keyed")
              ? BlockingPQ.keyedBy(Page::key)
              : BlockingPQ.comparing(Comparator.<Page>naturalOrder());
      frontier = builder.distinctBy(Page::id).build()::offer;
    }
    ImprovingKeys keys = new ImprovingKeys();
    for (int id = 0; id < IDS; id++) {
      if (!frontier.test(new Page(id, keys.nextKey(SPREAD)))) {
        throw new IllegalStateException("id " + id + " was refused");
      }
    }
    System.gc();
  }

  @Benchmark
  public boolean offer(ImprovingKeys keys) {
    return frontier.test(new Page(keys.below(IDS), keys.nextKey(SPREAD)));
  }

  private static Predicate<Page> lockedSetAndMap() {
    TreeSet<Page> order = new TreeSet<>();
    Map<Integer, Page> byId = new HashMap<>(2 * IDS);
    ReentrantLock lock = new ReentrantLock();
    return page -> {
      lock.lock();
      try {
        Page queued = byId.putIfAbsent(page.id, page);
        if (queued != null && page.key < queued.key) {
          order.remove(queued);
          byId.put(page.id, page);
        }
        return (queued != null && page.key >= queued.key) || order.add(page);
      } finally {
        lock.unlock();
      }
    };
  }
}
