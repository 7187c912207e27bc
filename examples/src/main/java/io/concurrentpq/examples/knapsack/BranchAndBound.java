package io.concurrentpq.examples.knapsack;

import static java.util.Objects.requireNonNull;

import io.concurrentpq.Keys;
import io.concurrentpq.examples.queues.SearchLoop;
import io.concurrentpq.worklist.StealingLoop.Worker;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Parallel best-first branch and bound. The nodes with the highest bounds run first. Whenever the
 * nodes have doubled, the workers set aside all that wait, and the dead ones are purged before the
 * next round.
 */
public final class BranchAndBound {
  private static final int BATCH = 64;
  private static final int FIRST_PURGE = 1 << 14;

  /**
   * A node with its entries in a frontier, in the bulkiest queue and in the lists of items taken.
   */
  private static final int BYTES_PER_NODE = 256;

  private final Knapsack knapsack;
  private final SearchLoop loop;
  private final long maxNodes;
  private final Greedy greedy;
  private final List<Frontier> frontiers;
  private final AtomicLong nodes = new AtomicLong();
  private final AtomicLong explored = new AtomicLong();
  private final AtomicReference<Best> best = new AtomicReference<>(new Best(0, null, 0, 0));

  /** The items taken, and then all those from {@code from} up to {@code to}. */
  private record Best(long value, Packing.@Nullable Taken taken, int from, int to) {}

  /** The best packing found. It is optimal if no packing can be worth more: {@code bound} says. */
  public record Solution(
      long value, long bound, List<Integer> items, long explored, long wastedWork) {
    public boolean isOptimal() {
      return value == bound;
    }
  }

  public BranchAndBound(Knapsack knapsack, SearchLoop loop, long memoryBytes) {
    this.knapsack = knapsack;
    this.loop = loop;
    this.maxNodes = memoryBytes / BYTES_PER_NODE;
    this.greedy = new Greedy(knapsack);
    this.frontiers = Stream.generate(Frontier::new).limit(greedy.items.size()).toList();
  }

  /** Any thread may ask. */
  public String progress() {
    return explored.get()
        + " nodes explored, best value "
        + knapsack.unscaled(bestValue()).toPlainString();
  }

  public Solution solve() throws InterruptedException {
    List<Packing> waiting = Stream.ofNullable(consider(0, knapsack.capacity(), 0, null)).toList();
    long tried = 0;
    do {
      Round round = new Round(Math.min(Math.max(2 * nodes.get(), FIRST_PURGE), maxNodes));
      long[] keys = waiting.stream().mapToLong(node -> Keys.descending(node.bound)).toArray();
      tried += loop.run(keys, waiting.toArray(Packing[]::new), BATCH, round::branch);
      List<Packing> setAside = round.finish();
      tried -= setAside.size();
      waiting = setAside.stream().filter(this::isAlive).toList();
      purge();
      // Nearer the limit than this, purges would follow one another without progress.
    } while (!waiting.isEmpty() && nodes.get() < maxNodes - maxNodes / 8);
    long bound = waiting.stream().mapToLong(node -> node.bound).reduce(bestValue(), Math::max);
    return new Solution(bestValue(), bound, bestItems(), explored.get(), tried - explored.get());
  }

  /** Purging is a tenth of the work, so each worker gets a share of the levels. */
  private void purge() throws InterruptedException {
    long[] shares = LongStream.range(0, loop.threads()).toArray();
    nodes.set(0);
    loop.run(
        shares,
        shares,
        (key, share, worker) -> {
          long kept = 0;
          for (int level = (int) share; level < frontiers.size(); level += shares.length) {
            kept += frontiers.get(level).purge(bestValue());
          }
          nodes.addAndGet(kept);
        });
  }

  /** Returns the node, unless it is dead from the start. */
  private @Nullable Packing consider(
      int level, long room, long value, Packing.@Nullable Taken taken) {
    int breakItem = greedy.breakItem(level, room);
    long filled = value + greedy.value(level, breakItem);
    if (filled > bestValue()) {
      best.accumulateAndGet(
          new Best(filled, taken, level, breakItem), (a, b) -> b.value > a.value ? b : a);
    }
    Packing node =
        new Packing(level, room, value, value + greedy.bound(level, breakItem, room), taken);
    return isAlive(node) && frontiers.get(level).admit(node) ? node : null;
  }

  private boolean isAlive(Packing node) {
    return !node.dominated && node.bound > bestValue();
  }

  private long bestValue() {
    return requireNonNull(best.get()).value;
  }

  private List<Integer> bestItems() {
    Best found = requireNonNull(best.get());
    IntStream taken =
        Stream.iterate(found.taken, Objects::nonNull, Packing.Taken::earlier)
            .mapToInt(Packing.Taken::item);
    return IntStream.concat(taken, IntStream.range(found.from, found.to))
        .mapToObj(item -> greedy.items.get(item).number())
        .sorted()
        .toList();
  }

  /** The search from one purge to the next. */
  private final class Round {
    private final long purgeAt;
    private final List<Tally> tallies = Stream.generate(Tally::new).limit(loop.threads()).toList();
    private volatile boolean full;

    Round(long purgeAt) {
      this.purgeAt = purgeAt;
    }

    void branch(long key, Packing node, Worker<Packing> worker) {
      Tally tally = tallies.get(worker.index());
      if (full) {
        tally.setAside.add(node);
      } else if (isAlive(node)) {
        Knapsack.Item item = greedy.items.get(node.level);
        if (item.weight() <= node.room) {
          Packing.Taken taken = new Packing.Taken(node.level, node.taken);
          add(
              consider(node.level + 1, node.room - item.weight(), node.value + item.value(), taken),
              tally,
              worker);
        }
        add(consider(node.level + 1, node.room, node.value, node.taken), tally, worker);
        if (++tally.explored == BATCH) {
          report(tally);
          worker.discardFrom(Keys.descending(bestValue()));
        }
      }
    }

    private void add(@Nullable Packing child, Tally tally, Worker<Packing> worker) {
      if (child != null) {
        worker.add(Keys.descending(child.bound), child);
        tally.added++;
      }
    }

    private void report(Tally tally) {
      explored.addAndGet(tally.explored);
      if (nodes.addAndGet(tally.added) >= purgeAt) {
        full = true;
      }
      tally.explored = 0;
      tally.added = 0;
    }

    /** Returns the nodes that were set aside. No worker is running. */
    List<Packing> finish() {
      tallies.forEach(this::report);
      return tallies.stream().flatMap(tally -> tally.setAside.stream()).toList();
    }
  }

  /** What one worker has yet to report. A shared count would cost a cache miss for every node. */
  private static final class Tally {
    final List<Packing> setAside = new ArrayList<>();
    int explored;
    int added;

    @SuppressWarnings({"UnusedVariable", "MultiVariableDeclaration"})
    private long pad0, pad1, pad2, pad3, pad4, pad5, pad6, pad7, pad8, pad9, padA, padB, padC, padD;
  }
}
