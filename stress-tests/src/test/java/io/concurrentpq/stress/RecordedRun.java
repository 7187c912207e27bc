package io.concurrentpq.stress;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.ConcurrentPQ;
import io.concurrentpq.Consistency;
import io.concurrentpq.Entry;
import io.concurrentpq.Handle;
import io.concurrentpq.MutablePQ;
import io.concurrentpq.bgpq.BatchedHeap;
import io.concurrentpq.contract.Threads;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Drives a queue from many threads, recording a {@link History}, and checks it. */
final class RecordedRun {
  private static final int MAX_BATCH = 6;

  private final ConcurrentPQ<Long> queue;
  private final AtomicInteger clock = new AtomicInteger();
  private final AtomicLong values = new AtomicLong();
  private final List<Worker> workers = new ArrayList<>();

  /** An entry got this key, or left under it, in a call between these ticks. */
  private record Event(long value, long key, int start, int end) {}

  RecordedRun(ConcurrentPQ<Long> queue) {
    this.queue = queue;
  }

  /** {@code tide} is the number of calls for which the queue grows, and then shrinks, in turn. */
  void check(int threads, int calls, int tide) {
    IntStream.range(0, threads).forEach(seed -> workers.add(new Worker(seed)));
    Threads.run(
        threads,
        index -> {
          while (clock.get() < 2 * calls) {
            workers.get(index).act(clock.get() / 2 / tide % 2 == 0);
          }
        });
    int left = queue.size();
    for (; left > 0; left--) {
      assertEquals(1, workers.get(0).delete(1), "size() was too large");
    }
    assertEquals(0, workers.get(0).delete(1), "size() was too small");
    List<History.Look> looks = workers.stream().flatMap(worker -> worker.looks.stream()).toList();
    History.assertNothingPassedOver(
        stays(), looks, clock.get(), queue.consistency() == Consistency.LINEARIZABLE);
  }

  private List<History.Stay> stays() {
    Event[] next = new Event[(int) values.get()];
    for (Worker worker : workers) {
      for (Event exit : worker.exits) {
        assertNull(next[(int) exit.value], () -> "doubled: " + exit);
        next[(int) exit.value] = exit;
      }
    }
    Event[] exits = next.clone();
    List<History.Stay> stays = new ArrayList<>();
    for (Worker worker : workers) {
      // Only the thread that added an entry changes it, so its keys are in order in one list.
      for (int i = worker.keyings.size() - 1; i >= 0; i--) {
        Event keyed = worker.keyings.get(i);
        Event after = next[(int) keyed.value];
        Event exit = exits[(int) keyed.value];
        assertNotNull(exit, () -> "lost: " + keyed);
        if (after.equals(exit)) {
          assertEquals(keyed.key, exit.key, "left under a key that was not its last");
        }
        assertTrue(keyed.start < exit.end, "keyed after it had left");
        stays.add(new History.Stay(keyed.key, keyed.end, Math.min(after.start, exit.start)));
        next[(int) keyed.value] = keyed;
      }
    }
    return stays;
  }

  private final class Worker {
    final List<Event> keyings = new ArrayList<>();
    final List<Event> exits = new ArrayList<>();
    final List<History.Look> looks = new ArrayList<>();
    private final List<Handle<Long>> handles = new ArrayList<>();
    private final SplittableRandom random;

    Worker(int seed) {
      random = new SplittableRandom(seed);
    }

    void act(boolean growing) {
      int batch = random.nextInt(4) == 0 ? random.nextInt(2, MAX_BATCH + 1) : 1;
      int action = random.nextInt(20);
      if (action == 0) {
        int start = clock.incrementAndGet();
        Entry<Long> entry = queue.peek();
        looks.add(
            new History.Look(entry == null ? null : entry.key(), start, clock.incrementAndGet()));
      } else if (action < 5 && queue instanceof MutablePQ<Long> mutable) {
        useHandle(mutable);
      } else if (random.nextInt(10) < (growing ? 7 : 3)) {
        insert(batch);
      } else {
        delete(batch);
      }
    }

    private long key() {
      return clock.get() / 16L + random.nextInt(random.nextBoolean() ? 50 : 5_000);
    }

    private void insert(int count) {
      long[] keys = LongStream.generate(this::key).limit(count).toArray();
      Long[] batch = Stream.generate(values::getAndIncrement).limit(count).toArray(Long[]::new);
      int start = clock.incrementAndGet();
      if (count == 1) {
        queue.insert(keys[0], batch[0]);
      } else {
        queue.insertAll(keys, batch, 0, count);
      }
      int end = clock.incrementAndGet();
      IntStream.range(0, count).forEach(i -> keyings.add(new Event(batch[i], keys[i], start, end)));
    }

    int delete(int max) {
      long[] keys = new long[max];
      Long[] batch = new Long[max];
      int start = clock.incrementAndGet();
      int count = queue.deleteMin(keys, batch, 0, max);
      int end = clock.incrementAndGet();
      for (int i = 0; i < count; i++) {
        exits.add(new Event(batch[i], keys[i], start, end));
        looks.add(new History.Look(keys[i], start, end));
      }
      if (queue instanceof BatchedHeap || queue instanceof LongValues) {
        IntStream.range(1, count).forEach(i -> assertTrue(keys[i - 1] <= keys[i], "not ascending"));
      }
      if (count < max) {
        looks.add(new History.Look(null, start, end));
      }
      return count;
    }

    private void useHandle(MutablePQ<Long> mutable) {
      int action = handles.isEmpty() ? 0 : random.nextInt(5);
      long key = key();
      Handle<Long> handle =
          action == 0
              ? null
              : handles.get(handles.size() - 1 - random.nextInt(Math.min(handles.size(), 6)));
      long old = handle == null ? key : handle.key();
      int start = clock.incrementAndGet();
      if (handle == null) {
        handles.add(mutable.add(key, values.getAndIncrement()));
        record(keyings, handles.get(handles.size() - 1), key, start);
      } else if (action == 1 && mutable.remove(handle)) {
        record(exits, handle, old, start);
      } else if (action == 2 && mutable.decreaseKey(handle, key)) {
        record(keyings, handle, Math.min(old, key), start);
      } else if (action > 2 && mutable.changeKey(handle, key)) {
        record(keyings, handle, key, start);
      }
    }

    private void record(List<Event> events, Handle<Long> handle, long key, int start) {
      events.add(new Event(handle.value(), key, start, clock.incrementAndGet()));
    }
  }
}
