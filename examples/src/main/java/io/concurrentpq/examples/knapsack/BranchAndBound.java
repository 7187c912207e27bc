package io.concurrentpq.examples.knapsack;

import static java.util.Objects.requireNonNull;

import io.concurrentpq.ConcurrentPQ;
import io.concurrentpq.Entry;
import io.concurrentpq.Keys;
import io.concurrentpq.examples.queues.Team;
import io.concurrentpq.worklist.ParallelLoop;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Parallel best-first branch and bound. A worker takes a batch of the nodes with the highest
 * bounds, and inserts all their children as one batch. Whenever the nodes have doubled, the workers
 * pause while the dead ones are purged.
 */
public final class BranchAndBound {
  private static final int BATCH = 64;
  private static final int FIRST_PURGE = 1 << 14;

  /**
   * A node with its places in a frontier, in the bulkiest queue and in the lists of items taken.
   */
  private static final int BYTES_PER_NODE = 256;

  private final Knapsack knapsack;
  private final Team team;
  private final long maxNodes;
  private final Greedy greedy;
  private final List<Frontier> frontiers;
  private final AtomicLong nodes = new AtomicLong();
  private final LongAdder explored = new LongAdder();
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

  public BranchAndBound(Knapsack knapsack, Team team, long memoryBytes) {
    this.knapsack = knapsack;
    this.team = team;
    this.maxNodes = memoryBytes / BYTES_PER_NODE;
    this.greedy = new Greedy(knapsack);
    this.frontiers = Stream.generate(Frontier::new).limit(greedy.items.size()).toList();
  }

  /** Any thread may ask. */
  public String progress() {
    return explored.sum()
        + " nodes explored, best value "
        + knapsack.unscaled(bestValue()).toPlainString();
  }

  public Solution solve() throws InterruptedException {
    ConcurrentPQ<Packing> queue = team.newQueue();
    Children root = new Children();
    root.consider(0, knapsack.capacity(), 0, null);
    root.insertInto(queue);
    long deleted = 0;
    long bound;
    do {
      long purgeAt = Math.min(Math.max(2 * nodes.get(), FIRST_PURGE), maxNodes);
      deleted +=
          team.loop(queue)
              .batchSize(BATCH)
              .runBatches(
                  (batch, worker) -> {
                    branch(batch).insertInto(queue);
                    if (nodes.get() >= purgeAt) {
                      worker.stop();
                    }
                  });
      bound = purge(queue);
      // Nearer the limit than this, purges would follow one another without progress.
    } while (bound > bestValue() && nodes.get() < maxNodes - maxNodes / 8);
    return new Solution(bestValue(), bound, bestItems(), explored.sum(), deleted - explored.sum());
  }

  private Children branch(ParallelLoop.Batch<Packing> batch) {
    Children children = new Children();
    for (int i = 0; i < batch.size(); i++) {
      Packing node = batch.value(i);
      if (isAlive(node)) {
        explored.increment();
        Knapsack.Item item = greedy.items.get(node.level);
        if (item.weight() <= node.room) {
          children.consider(
              node.level + 1,
              node.room - item.weight(),
              node.value + item.value(),
              new Packing.Taken(node.level, node.taken));
        }
        children.consider(node.level + 1, node.room, node.value, node.taken);
      }
    }
    return children;
  }

  /**
   * Drops the dead nodes, and returns the most that any packing can be worth. No worker is running.
   */
  private long purge(ConcurrentPQ<Packing> queue) {
    List<Packing> alive =
        Stream.generate(queue::deleteMin)
            .takeWhile(Objects::nonNull)
            .map(Entry::value)
            .filter(this::isAlive)
            .toList();
    long[] keys = alive.stream().mapToLong(node -> Keys.descending(node.bound)).toArray();
    queue.insertAll(keys, alive.toArray(Packing[]::new), 0, keys.length);
    nodes.set(frontiers.stream().mapToLong(frontier -> frontier.purge(bestValue())).sum());
    return alive.stream().mapToLong(node -> node.bound).reduce(bestValue(), Math::max);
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

  /** The batch that a worker is about to insert. */
  private final class Children {
    private final long[] keys = new long[2 * BATCH];
    private final Packing[] packings = new Packing[2 * BATCH];
    private int count;

    void consider(int level, long room, long value, Packing.@Nullable Taken taken) {
      int breakItem = greedy.breakItem(level, room);
      long filled = value + greedy.value(level, breakItem);
      if (filled > bestValue()) {
        best.accumulateAndGet(
            new Best(filled, taken, level, breakItem), (a, b) -> b.value > a.value ? b : a);
      }
      Packing node =
          new Packing(level, room, value, value + greedy.bound(level, breakItem, room), taken);
      if (isAlive(node) && frontiers.get(level).admit(node)) {
        keys[count] = Keys.descending(node.bound);
        packings[count++] = node;
      }
    }

    void insertInto(ConcurrentPQ<Packing> queue) {
      queue.insertAll(keys, packings, 0, count);
      nodes.addAndGet(count);
    }
  }
}
