package io.concurrentpq.partition.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.contract.Rounds;
import io.concurrentpq.partition.internal.Shape.Item;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.function.IntToLongFunction;
import java.util.function.Supplier;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Makes seeded calls on each kind of partition and on a sorted set. */
class ModelTest {
  /** The checks scan the whole partition, so the time grows with the square of this. */
  private static final int STEPS = Rounds.of(4000, 16_000);

  enum Kind {
    KEYED,
    FIFO,
    FREE_TIES,
    /** FIFO, with a comparator that throws now and then. */
    FAILING
  }

  @ParameterizedTest
  @EnumSource
  void agreesBrieflyWithASortedSet(Kind kind) {
    int turn = 0;
    for (Shape shape : Shape.values()) {
      new Run(kind, shape, 4 << (turn++ % 6)).run(2_400);
    }
  }

  @ParameterizedTest
  @EnumSource
  @Tag("heavy")
  void agreesWithASortedSet(Kind kind) {
    for (Shape shape : Shape.values()) {
      for (int leaf : new int[] {4, 16, 128}) {
        new Run(kind, shape, leaf).run(STEPS);
      }
    }
  }

  private static final class Weighed extends Node<Item> {
    static long of(Item item) {
      return item.number() % 5;
    }

    @Override
    protected long weight() {
      return of(value);
    }
  }

  private static final class Run {
    private final Kind kind;
    private final SplittableRandom random;
    private final IntToLongFunction keys;
    private final Supplier<Partition<Item>> maker;
    private Partition<Item> partition;
    private final TreeSet<Item> model = new TreeSet<>(Item.FIFO);
    private final Map<Item, Node<Item>> nodes = new HashMap<>();
    private final List<Item> made = new ArrayList<>();
    private final boolean withNodes;
    private final boolean doubleEnded;
    private boolean mayFail;

    Run(Kind kind, Shape shape, int leaf) {
      this.kind = kind;
      random = new SplittableRandom(31L * shape.name().hashCode() + leaf);
      keys = shape.keys(STEPS, random);
      withNodes = random.nextInt(4) > 0;
      doubleEnded = random.nextInt(3) > 0;
      maker =
          () ->
              kind == Kind.KEYED
                  ? new KeyedPartition<>(leaf, 1)
                  : new ComparingPartition<>(this::compare, kind != Kind.FREE_TIES, leaf, 1);
      partition = maker.get();
    }

    private int compare(Item a, Item b) {
      if (mayFail && random.nextInt(200) == 0) {
        throw new ArithmeticException();
      }
      return Item.BY_KEY.compare(a, b);
    }

    void run(int steps) {
      for (int step = 0; step < steps; step++) {
        mayFail = kind == Kind.FAILING;
        try {
          act(step / (steps / 4) % 2 == 0 ? 200 : 120);
        } catch (ArithmeticException expected) {
          assertEquals(Kind.FAILING, kind);
        }
        mayFail = false;
        assertEquals(model.size(), partition.size());
        if (step % 97 == 0) {
          Invariants.check(partition, kind != Kind.FAILING);
          checkScans();
          if (partition.aside == null) {
            measureTail(made.get(step * 31 % made.size()).key());
          }
          Partition<Item> copy = maker.get();
          if (step % 970 == 0 && partition.nodes == 0 && partition.aside == null) {
            assertTrue(Copies.tryCopy(partition, copy));
            partition.clear();
            partition = copy;
          }
        }
      }
      for (int i = model.size() / 2; i > 0; i--) {
        taken(model.first(), partition.poll());
      }
      partition.clear();
      assertEquals(Partition.NOWHERE, partition.first());
      assertEquals(Partition.NOWHERE, partition.last());
      assertFalse(nodes.values().stream().anyMatch(Node::isQueued));
      Invariants.check(partition, true);
    }

    private void act(int range) {
      int action = random.nextInt(range);
      Item known = made.isEmpty() ? null : made.get(random.nextInt(made.size()));
      Item target = known == null || action % 2 == 0 ? known : model.ceiling(known);
      Node<Item> node = target == null ? null : nodes.get(target);
      if (action >= 85 || model.isEmpty()) {
        add();
      } else if (action < 30) {
        taken(model.first(), partition.poll());
      } else if (action < 45 && doubleEnded) {
        long position = partition.last();
        Item last = partition.valueAt(position);
        assertTied(model.last(), last);
        if (action < 40) {
          partition.removeAt(position);
          taken(last, last);
        }
      } else if (action < 65 && node != null) {
        assertSame(node, partition.nodeAt(partition.positionOf(node)));
        partition.removeAt(partition.positionOf(node));
        taken(target, target);
      } else if (action < 68 && node != null) {
        moveAwayAndBack(target, node);
      } else if (action < 80 && node != null) {
        Item fresh = fresh();
        partition.replace(node, fresh.key(), fresh);
        model.remove(target);
        model.add(fresh);
        nodes.put(fresh, nodes.remove(target));
      } else if (action < 82 && target != null) {
        Item twin = new Item(target.key(), target.number());
        assertEquals(Partition.NOWHERE, Scans.find(partition, twin, true));
        long position = Scans.find(partition, action == 80 ? target : twin, action == 80);
        assertEquals(model.contains(target), position != Partition.NOWHERE);
        if (position != Partition.NOWHERE) {
          partition.removeAt(position);
          taken(target, target);
        }
      } else if (action < 84 && doubleEnded) {
        evict(action == 82);
      } else if (random.nextInt(8) == 0) {
        sweep(random.nextInt(2, 60), kind != Kind.FAILING && random.nextBoolean());
      }
    }

    private Item fresh() {
      Item item = new Item(keys.applyAsLong(made.size()), made.size());
      made.add(item);
      return item;
    }

    private void add() {
      Item item = fresh();
      Node<Item> node = withNodes && random.nextInt(4) > 0 ? new Weighed() : null;
      partition.add(item.key(), item, node);
      model.add(item);
      if (node != null) {
        nodes.put(item, node);
      }
    }

    private void moveAwayAndBack(Item item, Node<Item> node) {
      Partition<Item> other = new KeyedPartition<>(4, 1);
      partition.moveTo(other, node, 0, item);
      model.remove(item);
      nodes.remove(item);
      Item fresh = fresh();
      other.moveTo(partition, node, fresh.key(), fresh);
      model.add(fresh);
      nodes.put(fresh, node);
      Invariants.check(other, true);
      assertEquals(0, other.size());
    }

    private void evict(boolean commit) {
      partition.restoreAside();
      Object[] evicted = new Object[Math.min(model.size(), 3)];
      for (int i = 0; i < evicted.length; i++) {
        partition.setAside(partition.lastBesideAside());
      }
      if (commit) {
        partition.dropAside(evicted);
        assertNull(partition.aside);
        Arrays.stream(evicted).forEach(item -> taken(model.last(), (Item) item));
      }
    }

    private void measureTail(long key) {
      Item from = new Item(key, Integer.MAX_VALUE);
      Set<Item> tail = model.tailSet(from);
      int count = tail.size();
      long weight = tail.stream().filter(nodes::containsKey).mapToLong(Weighed::of).sum();
      assertTrue(Tail.reaches(partition, from.key(), from, count, weight));
      assertFalse(Tail.reaches(partition, from.key(), from, count + 1, 0));
      assertFalse(Tail.reaches(partition, from.key(), from, 0, weight + 1));
    }

    private void sweep(int divisor, boolean meddling) {
      Set<Item> before = new HashSet<>(model);
      List<Item> matched = new ArrayList<>();
      Sweep<Item> sweep = new Sweep<>(partition);
      boolean any =
          sweep.run(
              item -> {
                assertTrue(sweep.isTesting() && model.contains(item) && before.remove(item));
                if (meddling && random.nextInt(40) == 0) {
                  sweep.pin();
                  matched.forEach(model::remove);
                  add();
                  Item first = partition.poll();
                  before.remove(first);
                  taken(model.first(), first);
                }
                return item.number() % divisor == 0 && matched.add(item);
              });
      assertEquals(!matched.isEmpty(), any);
      assertFalse(sweep.isTesting());
      assertEquals(Set.of(), before);
      matched.forEach(model::remove);
      matched.forEach(nodes::remove);
    }

    private void checkScans() {
      Object[] all = new Object[model.size() + 1];
      Scans.copyValues(partition, all, 1);
      assertEquals(model, new HashSet<>(Arrays.asList(all).subList(1, all.length)));
      if (!model.isEmpty() && partition.aside == null) {
        assertTied(model.first(), (Item) all[1]);
      }
      List<Item> ties = new ArrayList<>();
      Scans.inOrderOfTies(
          partition,
          (key, item, node) -> {
            assertTrue(!nodes.containsKey(item) || nodes.get(item) == node);
            ties.add(item);
          });
      ties.sort(kind == Kind.FREE_TIES ? Item.FIFO : Item.BY_KEY);
      assertEquals(List.copyOf(model), ties);
    }

    private void assertTied(Item expected, Item actual) {
      assertEquals(expected.key(), actual.key());
      assertTrue(kind == Kind.FREE_TIES || expected.equals(actual), "ties out of order");
    }

    private void taken(Item expected, Item actual) {
      assertTied(expected, actual);
      assertTrue(model.remove(actual));
      Node<Item> node = nodes.remove(actual);
      assertFalse(node != null && node.isQueued());
    }
  }
}
