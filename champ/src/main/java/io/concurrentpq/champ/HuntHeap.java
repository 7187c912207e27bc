package io.concurrentpq.champ;

import io.concurrentpq.ConcurrentPQ;
import io.concurrentpq.Entry;
import io.concurrentpq.internal.Checks;
import io.concurrentpq.internal.Positions;
import org.jspecify.annotations.Nullable;

/**
 * A thread-safe binary heap with a lock for each position. It implements the algorithm of Hunt,
 * Michael, Parthasarathy and Scott (1996), with corrections that make it {@linkplain
 * io.concurrentpq.Consistency#LINEARIZABLE linearizable}.
 *
 * <pre>{@code
 * ConcurrentPQ<String> heap = HuntHeap.create();
 * heap.insert(20, "report");
 * heap.insert(10, "alert");
 * Entry<String> first = heap.deleteMin(); // key 10, value "alert"
 * }</pre>
 *
 * <p>Insertions move up from the bottom of the heap. Consecutive insertions start in different
 * subtrees, which reduces contention between them. An operation on one entry takes O(log n) steps,
 * apart from waiting for other threads.
 *
 * <p>Entries with equal keys are removed in an unspecified order. The heap holds at most
 * 2<sup>29</sup> entries. The memory consistency effects are those of {@link ConcurrentPQ}.
 *
 * @param <V> the type of the values
 */
public final class HuntHeap<V> extends SlotHeap<V, V> implements ConcurrentPQ<V> {
  /*
   * A slot's tag is EMPTY, AVAILABLE, or the number of an unfinished insert. No ancestor of an AVAILABLE
   * entry has a larger key, except one that is locked and sinking. A numbered entry only ever moves
   * up, so its insert finds it by climbing.
   *
   * Lock order: the count lock, then parent before child. deleteMin and peek take effect when they lock
   * the root; an insert when its entry becomes AVAILABLE or is first seen at the root.
   */

  private long lastTag = Slots.AVAILABLE;

  static {
    // The JVM allocates when it first links a code path. Running each path here means that linking
    // cannot run out of memory in the middle of an operation.
    HuntHeap<String> heap = create();
    for (int key = 3; key > 0; key--) {
      heap.insert(key, "");
    }
    heap.deleteMin();
  }

  HuntHeap(Slots<V> slots) {
    super(slots);
  }

  /**
   * Creates an empty heap.
   *
   * @param <V> the type of the values
   * @return the new heap
   */
  public static <V> HuntHeap<V> create() {
    return new HuntHeap<>(new Slots<>());
  }

  @Override
  public void insert(long key, V value) {
    Checks.value(key, value);
    slots.waitPolicy.admit();
    int position;
    long tag;
    countLock.lock();
    try {
      Checks.room(count, 1);
      position = Positions.bitReversed(count + 1);
      slots.lockNew(position);
      count++;
      tag = ++lastTag;
    } finally {
      countLock.unlock();
    }
    slots.put(position, tag, key, value);
    slots.unlock(position);
    climb(tag, position);
  }

  @Override
  public @Nullable Entry<V> deleteMin() {
    return first(true);
  }

  @Override
  public @Nullable Entry<V> peek() {
    return first(false);
  }

  @Override
  V valueOf(V item) {
    return item;
  }

  @Override
  boolean refillRoot() {
    int last = Positions.bitReversed(count--);
    boolean refilled = last > 1 && slots.lockIfOccupied(last);
    if (refilled) {
      // Sinking settles the entry, and its insert could not follow it down.
      slots.put(1, Slots.AVAILABLE, slots.key(last), slots.item(last));
    }
    slots.vacateLast(last);
    return refilled;
  }

  private void climb(long tag, int start) {
    int position = start;
    int attempt = 0;
    while (position > 1) {
      int next = step(tag, position);
      attempt = next == position ? slots.waitPolicy.pause(attempt) : 0;
      position = next;
    }
    if (position == 1 && slots.lockIfOccupied(1)) {
      slots.unlock(1, slots.tag(1) == tag ? Slots.AVAILABLE : slots.tag(1));
    }
  }

  /** Returns where to look next: the parent, the same position after a wait, or 0 when settled. */
  private int step(long tag, int position) {
    int parent = position / 2;
    if (!slots.lockIfOccupied(parent)) {
      // The paper stops here, but the entry may have been drawn further up with its tag still on.
      return parent;
    }
    int next = parent;
    if (slots.lockIfOccupied(position)) {
      if (slots.tag(position) == tag) {
        if (slots.tag(parent) != Slots.AVAILABLE) {
          next = position;
        } else if (!slots.raise(position)) {
          slots.setTag(position, Slots.AVAILABLE);
          next = 0;
        }
      }
      slots.unlock(position);
    }
    slots.unlock(parent);
    return next;
  }
}
