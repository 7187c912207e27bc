package io.concurrentpq.bgpq.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.bgpq.internal.kernel.ScalarKernel;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Counts dead entries instead of timing calls. */
@SuppressWarnings({"GuardedBy", "LockNotBeforeTry"}) // One thread holds the lock throughout.
class CompactionTest {
  private final Random random = new Random(1);
  private final List<TableHandle<Integer>> handles = new ArrayList<>();
  private ValueHeap<Integer> heap;

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void noCallDropsMoreThanAFewNodesOfDeadEntries(boolean bottomUp) {
    int capacity = 16;
    fill(capacity, bottomUp, 5_000);
    for (int change = 0; change < 40_000; change++) {
      int before = dead();
      heap.changeKey(handles.get(random.nextInt(handles.size())), random.nextInt());
      assertTrue(before - dead() <= 3 * capacity, before + " fell to " + dead());
      assertTrue(dead() < 3 * heap.size(), dead() + " are dead");
    }
    assertDrainsInOrder();
  }

  @Test
  void cancellingTheSmallestHalfLeavesFewDeadEntriesForOneDelete() {
    fill(256, false, 400_000);
    handles.sort(Comparator.comparingLong(TableHandle::key));
    List<TableHandle<Integer>> smaller = handles.subList(0, 200_000);
    Collections.shuffle(smaller, random);
    smaller.forEach(heap::remove);
    assertTrue(dead() < 40_000, dead() + " are dead");
  }

  @Test
  void cancellingFromTheFrontNeedsNoCompaction() {
    fill(256, false, 200_000);
    handles.sort(Comparator.comparingLong(TableHandle::key));
    for (TableHandle<Integer> handle : handles.subList(0, 90_000)) {
      heap.remove(handle);
      assertFalse(heap.engine.hasRetiredNodes());
    }
    assertTrue(dead() < 40_000, dead() + " are dead");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 40})
  void handlesSurviveAShrinkOfTheTableWhileEntriesArrive(int insertsForEachChange) {
    fill(4, false, 5_000);
    handles.sort(Comparator.comparingLong(TableHandle::key));
    int deleted = 0;
    for (; !heap.engine.hasRetiredNodes(); deleted++) {
      heap.minValue();
      heap.dropMin();
    }
    handles.subList(0, deleted).clear();
    while (heap.engine.hasRetiredNodes()) {
      for (int i = 0; i < insertsForEachChange; i++) {
        add();
      }
      heap.changeKey(handles.get(random.nextInt(handles.size())), random.nextInt());
    }
    handles.subList(0, 100).forEach(heap::remove);
    handles.subList(0, 100).clear();
    assertDrainsInOrder();
  }

  private void fill(int capacity, boolean bottomUp, int size) {
    heap = new ValueHeap<>(new Engine(capacity, ScalarKernel.INSTANCE, bottomUp));
    heap.engine.lock();
    for (int i = 0; i < size; i++) {
      add();
    }
  }

  private void add() {
    TableHandle<Integer> handle = heap.newHandle(random.nextInt());
    heap.add(random.nextInt(), handle);
    handles.add(handle);
  }

  private int dead() {
    return heap.engine.size() - heap.size();
  }

  private void assertDrainsInOrder() {
    handles.sort(Comparator.comparingLong(TableHandle::key));
    for (TableHandle<Integer> handle : handles) {
      assertEquals(handle.value(), heap.minValue());
      assertEquals(handle.key(), heap.minKey());
      heap.dropMin();
    }
    assertNull(heap.minValue());
  }
}
