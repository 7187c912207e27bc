package io.concurrentpq.fair.internal.policy;

import static java.util.Comparator.comparingLong;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class StructuresTest {
  private final Random random = new Random(1);

  private static final class Job extends Item<Job> {
    Job(long priority) {
      super(priority);
    }

    @Override
    protected boolean isEvictable() {
      return true;
    }

    @Override
    protected long cost() {
      return 1;
    }
  }

  @Test
  void itemsLeaveByPriorityAndThenByArrival() {
    Ranking<Job> queue = new Ranking<>();
    List<Job> model = new ArrayList<>();
    for (int step = 0; step < 20_000; step++) {
      boolean growing = step / 200 % 2 == 0;
      if (model.isEmpty() || random.nextInt(10) < (growing ? 8 : 1)) {
        model.add(new Job(random.nextInt(4)));
        queue.insert(model.get(model.size() - 1));
      } else {
        Job job = random.nextBoolean() ? queue.peek() : model.get(random.nextInt(model.size()));
        model.remove(job);
        queue.delete(job);
      }
      assertTrue(model.stream().allMatch(queue::holds));
      assertSame(model.stream().min(comparingLong(Job::priority)).orElse(null), queue.peek());
      assertTrue(!model.isEmpty() || queue.isAllInList());
    }
  }

  @Test
  void anItemPassesOnlySoManyInTheList() {
    Ranking<Job> queue = new Ranking<>();
    for (int priority = 0; priority > -17; priority--) {
      queue.insert(new Job(priority));
    }
    assertTrue(queue.isAllInList());
    queue.insert(new Job(-17));
    assertFalse(queue.isAllInList());
  }

  @Test
  void theTableFindsKeysAsItGrowsShrinksAndCollides() {
    KeyTable<Job> table = new KeyTable<>();
    Map<Integer, KeyState<Job>> model = new HashMap<>();
    for (int step = 0; step < 40_000; step++) {
      boolean growing = step / 5_000 % 2 == 0;
      int key = random.nextInt(1_000);
      int hash = key < 50 ? 7 : key * 0x01000193;
      KeyState<Job> state = model.get(key);
      assertSame(state, table.find(key, hash));
      if (state == null && growing) {
        model.put(key, new KeyState<>(key, hash));
        table.add(model.get(key));
      } else if (state != null && (!growing || random.nextBoolean())) {
        table.remove(model.remove(key));
      }
      if (step % 500 == 0) {
        assertEquals(Set.copyOf(model.values()), Set.copyOf(table.toList()));
      }
    }
  }

  @Test
  void keysThatAreChosenToCollideAreNotScanned() {
    AtomicInteger comparisons = new AtomicInteger();
    record Name(int number, AtomicInteger counter) implements Comparable<Name> {
      @Override
      public int hashCode() {
        return 0;
      }

      @Override
      public boolean equals(Object other) {
        return other instanceof Name name && compareTo(name) == 0;
      }

      @Override
      public int compareTo(Name other) {
        counter.incrementAndGet();
        return Integer.compare(number, other.number);
      }
    }
    KeyTable<Job> table = new KeyTable<>();
    for (int i = 0; i < 2_000; i++) {
      table.add(new KeyState<>(new Name(i, comparisons), 0));
    }
    comparisons.set(0);
    assertNull(table.find(new Name(-1, comparisons), 0));
    assertTrue(comparisons.get() < 100);
  }

  @Test
  void keysWithAnyStrideAreSpreadOverTheBuckets() {
    AtomicInteger calls = new AtomicInteger();
    // Only the map for colliding keys asks a key for its hash code.
    record Name(AtomicInteger calls) {
      @Override
      public int hashCode() {
        return calls.incrementAndGet();
      }

      @Override
      public boolean equals(Object other) {
        return this == other;
      }
    }
    for (int stride : new int[] {1, 1_000, 1 << 12, 1 << 16, 65_537}) {
      KeyTable<Job> table = new KeyTable<>();
      for (int i = 0; i < 30_000; i++) {
        table.add(new KeyState<>(new Name(calls), i * stride));
      }
      assertEquals(0, calls.get(), "stride " + stride);
    }
  }

  @Test
  void clearedDebtsAreGone() {
    Debts debts = new Debts();
    IntStream.range(0, 10_000).forEach(hash -> debts.put(hash, 1, 9));
    debts.clear();
    assertEquals(0, debts.take(9_999, 1, 0));
    assertEquals(0, debts.put(1, 1, 1));
    assertEquals(1, IntStream.range(0, 10_000).mapToDouble(hash -> debts.take(hash, 1, 0)).sum());
  }

  @Test
  void aDebtIsEitherKeptOrReportedAsForgotten() {
    Debts debts = new Debts();
    double given = 0;
    double returned = 0;
    for (int hash = 0; hash < 10_000; hash++) {
      double usage = 1 + random.nextInt(1_000);
      given += usage;
      double forgotten = debts.put(hash, 1, usage);
      assertTrue(forgotten <= usage && (hash > 1_000 || forgotten == 0));
      returned += forgotten;
    }
    for (int hash = 0; hash < 10_000; hash++) {
      double usage = debts.take(hash, 1, 0);
      assertTrue(usage == 0 || usage > 300, "the smallest are forgotten");
      returned += usage + debts.take(hash, 1, 0);
    }
    assertEquals(given, returned);
  }
}
