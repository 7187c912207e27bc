package io.concurrentpq.bgpq.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.TreeSet;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FifoTiesTest {

  @ParameterizedTest
  @ValueSource(ints = {2, 16, 128})
  void tiesKeepTheirOrderAcrossRemovalsAndTheEndOfTheArrivalNumbers(int nodeCapacity) {
    Engine engine = new Engine(nodeCapacity, ScalarKernel.ORDERED_TIES, nodeCapacity == 16);
    ValueHeap<Integer> heap = new ValueHeap<>(engine, 1, Integer.MAX_VALUE - 5_000);
    TreeSet<SlotHandle<Integer>> model =
        new TreeSet<>(
            Comparator.comparingLong(SlotHandle<Integer>::key).thenComparing(SlotHandle::value));
    List<SlotHandle<Integer>> handles = new ArrayList<>();
    SplittableRandom random = new SplittableRandom(nodeCapacity);
    engine.lock();
    for (int step = 0; step < 30_000 || !model.isEmpty(); step++) {
      int action = step < 30_000 ? random.nextInt(step < 15_000 ? 5 : 3) : random.nextInt(2);
      if (action > 1) {
        SlotHandle<Integer> handle = heap.newHandle(step);
        heap.add(random.nextInt(4), handle);
        model.add(handle);
        handles.add(handle);
      } else if (action == 1 && !handles.isEmpty()) {
        SlotHandle<Integer> handle = handles.get(random.nextInt(handles.size()));
        if (model.remove(handle)) {
          heap.remove(handle);
        }
      } else if (heap.size() > 0) {
        assertEquals(model.pollFirst().value(), heap.minValue());
        heap.dropMin();
      }
    }
    assertEquals(0, heap.size());
    engine.unlock();
  }
}
