package io.concurrentpq.contract;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.ConcurrentPQ;
import io.concurrentpq.Consistency;
import io.concurrentpq.Entry;
import io.concurrentpq.Handle;
import io.concurrentpq.MutablePQ;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The further rules of a queue with handles. */
public abstract class MutableQueueContract extends QueueContract {

  @Override
  protected abstract <V> MutablePQ<V> create();

  @Override
  protected Consistency declared() {
    return Consistency.LINEARIZABLE;
  }

  private static <V> List<V> drain(ConcurrentPQ<V> queue) {
    return Stream.generate(queue::deleteMin).takeWhile(Objects::nonNull).map(Entry::value).toList();
  }

  @ParameterizedTest
  @ValueSource(longs = {0, 1, 2, 3, 4, 5})
  void handlesFollowTheModel(long seed) {
    MutablePQ<Integer> queue = create();
    Model model = new Model(declared());
    SplittableRandom random = new SplittableRandom(seed);
    LongSupplier keys = Model.keys(seed);
    List<Handle<Integer>> handles = new ArrayList<>(List.of(queue.add(0, -1)));
    Map<Integer, Long> live = new HashMap<>(Map.of(-1, 0L));
    model.add(0, -1);
    for (int step = 0; step < 40_000; step++) {
      long key = keys.getAsLong();
      Handle<Integer> handle =
          handles.get(handles.size() - 1 - random.nextInt(Math.min(handles.size(), 3000)));
      Integer value = handle.value();
      Long old = live.get(value);
      int action = random.nextInt(step / 10_000 % 2 == 0 ? 10 : 6);
      if (action < 2) {
        Entry<Integer> entry = queue.deleteMin();
        model.deleted(entry);
        live.remove(entry == null ? null : entry.value());
      } else if (action == 2) {
        assertEquals(old != null, queue.remove(handle));
        if (live.remove(value) != null) {
          model.remove(old, value);
        }
      } else if (action < 5) {
        assertEquals(
            old != null,
            action == 3 ? queue.changeKey(handle, key) : queue.decreaseKey(handle, key));
        if (old != null) {
          long now = action == 3 ? key : Math.min(old, key);
          assertEquals(now, handle.key());
          live.put(value, now);
          model.remove(old, value);
          model.add(now, value);
        }
      } else {
        if (random.nextInt(4) == 0) {
          queue.insert(key, step);
        } else {
          handles.add(queue.add(key, step));
        }
        live.put(step, key);
        model.add(key, step);
      }
      assertEquals(model.size(), queue.size());
    }
    model.drain(queue);
  }

  @Test
  void removalAlsoSiftsUp() {
    MutablePQ<Integer> queue = create();
    List<Handle<Integer>> handles =
        Stream.of(26, 38, 33, 54, 69, 64, 21).map(key -> queue.add(key, key)).toList();
    assertTrue(queue.remove(handles.get(3)));
    assertEquals(List.of(21, 26, 33, 38, 64, 69), drain(queue));
  }

  @Test
  void aQueuedRequestCanTurnUrgentUntilItLeaves() {
    MutablePQ<String> queue = create();
    Handle<String> a = queue.add(5, "A");
    queue.add(3, "B");
    queue.add(4, "C");
    assertTrue(queue.changeKey(a, 1));
    assertEquals(List.of("A", "B", "C"), drain(queue));
    assertFalse(queue.changeKey(a, 0));
    assertFalse(queue.decreaseKey(a, 0));
    assertFalse(queue.remove(a));
    assertEquals(1, a.key());
    assertEquals("A", a.value());
    assertTrue(queue.isEmpty());
  }

  @Test
  void refusesForeignHandlesAndNulls() {
    MutablePQ<String> queue = create();
    queue.add(1, "own");
    MutablePQ<String> other = create();
    Handle<String> foreign = other.add(1, "foreign");
    assertRefused(IllegalArgumentException.class, "foreign", () -> queue.remove(foreign));
    assertRefused(IllegalArgumentException.class, "foreign", () -> queue.changeKey(foreign, 0));
    assertRefused(IllegalArgumentException.class, "foreign", () -> queue.decreaseKey(foreign, 0));
    assertRefused(NullPointerException.class, "handle", () -> queue.remove(null));
    assertRefused(NullPointerException.class, "77", () -> queue.add(77, null));
    assertEquals(List.of("own"), drain(queue));
    assertEquals(new Entry<>(1, "foreign"), other.deleteMin());
  }

  @Test
  void aHandleCanItselfBeAValue() {
    MutablePQ<Object> queue = create();
    Handle<Object> handle = queue.add(2, "inner");
    queue.insert(1, handle);
    assertSame(handle, queue.deleteMin().value());
    assertTrue(queue.remove(handle));
  }

  @Test
  @Tag("heavy")
  void aCancelOrARacingTakeWinsButNeverBoth() {
    int count = 100_000;
    MutablePQ<Integer> queue = create();
    List<Handle<Integer>> handles = new ArrayList<>();
    IntStream.range(0, count).forEach(i -> handles.add(queue.add(i, i)));
    Collections.shuffle(handles, new Random(1));
    AtomicIntegerArray wins = new AtomicIntegerArray(count);
    Threads.run(
        3,
        index -> {
          if (index == 0) {
            drain(queue).forEach(wins::incrementAndGet);
          } else {
            handles.stream().filter(queue::remove).forEach(h -> wins.incrementAndGet(h.value()));
          }
        });
    IntStream.range(0, count).forEach(i -> assertEquals(1, wins.get(i)));
    assertEquals(0, queue.size());
  }

  @Test
  void racingDecreasesLeaveTheSmallestKey() {
    MutablePQ<Integer> queue = create();
    List<Handle<Integer>> handles =
        IntStream.range(0, 300).mapToObj(i -> queue.add(1_000_000, i)).toList();
    Threads.run(
        4,
        index -> {
          for (int round = 40; round >= 0; round--) {
            for (Handle<Integer> handle : handles) {
              assertTrue(queue.decreaseKey(handle, 4000L * round + 1000L * index + handle.value()));
            }
          }
        });
    IntStream.range(0, 300).forEach(i -> assertEquals(new Entry<>(i, i), queue.deleteMin()));
  }

  @Test
  @Tag("heavy")
  void noThreadStarvesWhileOthersKeepChangingOneKey() {
    MutablePQ<String> queue = create();
    IntStream.range(0, 1000).forEach(i -> queue.insert(i, "value"));
    Handle<String> contested = queue.add(-1, "contested");
    assertNobodyStarves(
        done -> assertTrue(queue.changeKey(contested, -1 - (done & 1)) && queue.peek() != null));
  }

  @Test
  @Tag("heavy")
  void cancelledWorkIsNotKept() {
    MutablePQ<Object> queue = create();
    Handle<Object> live = queue.add(0, "live");
    long growth =
        Memory.retained(
            () -> {
              for (int i = 1; i <= 1_000_000; i++) {
                assertTrue(queue.remove(queue.add(i, new Object())));
                assertTrue(queue.changeKey(live, -(i & 1)));
              }
              return queue;
            });
    assertTrue(growth < 200_000, growth + " bytes more");
    Memory.assertCollected(List.of(addAndCancel(queue)));
    assertEquals(List.of("live"), drain(queue));
  }

  @Test
  @Tag("heavy")
  void aKeyThatKeepsFallingIsSeenAtOnceAndLeavesNothingBehind() {
    MutablePQ<String> queue = create();
    queue.insert(1, "other");
    Handle<String> falling = queue.add(2, "falling");
    long growth =
        Memory.retained(
            () -> {
              for (long key = 0; key > -300_000; key--) {
                assertTrue(queue.decreaseKey(falling, key));
                assertEquals(new Entry<>(key, "falling"), queue.peek());
              }
              return queue;
            });
    assertTrue(growth < 200_000, growth + " bytes more");
  }

  @Test
  void aBatchDeleteSeesEveryDecrease() {
    for (int count : new int[] {2, 70, 1_000}) {
      MutablePQ<Integer> queue = create();
      IntStream.range(0, count)
          .mapToObj(i -> queue.add(2 * count - i, i))
          .toList()
          .forEach(handle -> assertTrue(queue.decreaseKey(handle, handle.value())));
      long[] keys = new long[count];
      Integer[] values = new Integer[count];
      assertEquals(count, queue.deleteMin(keys, values, 0, count));
      IntStream.range(0, count)
          .forEach(i -> assertEquals(new Entry<>(i, i), new Entry<>(keys[i], values[i])));
    }
  }

  private static WeakReference<Object> addAndCancel(MutablePQ<Object> queue) {
    Handle<Object> handle = queue.add(1, new Object());
    queue.remove(handle);
    return new WeakReference<>(handle.value());
  }
}
