package io.concurrentpq.champ;

import io.concurrentpq.Entry;
import io.concurrentpq.Handle;
import io.concurrentpq.MutablePQ;
import io.concurrentpq.internal.Checks;
import org.jspecify.annotations.Nullable;

/**
 * A thread-safe binary heap with a lock for each position, whose entries can be given new keys or
 * removed in place. It implements the CHAMP algorithm of Tamir, Morrison and Rinetzky (2015).
 *
 * <pre>{@code
 * ChampHeap<String> heap = ChampHeap.create();
 * Handle<String> paris = heap.add(900, "Paris");
 * heap.insert(500, "Rome");
 * heap.decreaseKey(paris, 300);
 * Entry<String> first = heap.deleteMin(); // key 300, value "Paris"
 * }</pre>
 *
 * <p>The heap is {@linkplain io.concurrentpq.Consistency#LINEARIZABLE linearizable}. Entries with
 * equal keys are removed in an unspecified order. The heap holds at most 2<sup>29</sup> entries.
 * The memory consistency effects are those of {@link io.concurrentpq.ConcurrentPQ}.
 *
 * <p>An operation on one entry takes O(log n) steps, but under contention it may also wait and
 * retry any number of times. Removing an entry or changing its key leaves no stale entry in the
 * heap.
 *
 * @param <V> the type of the values
 */
public final class ChampHeap<V> extends SlotHeap<Element<V>, V> implements MutablePQ<V> {
  /*
   * Invariant: no ancestor of a settled entry has a larger key, except one that is locked and sinking.
   * A CLIMBING entry belongs to the call that inserted it or lowered its key. Others may move it, so that
   * call finds it again through its position field.
   *
   * Lock order: the count lock, then slots by position. A climber goes against that order, so it only
   * tries its parent's lock.
   *
   * deleteMin and peek take effect when they lock the root; remove and a raised key when they lock the
   * entry; an insert or a lowered key when the entry settles or is first seen at the root.
   */

  private static final long CLIMBING = 2;
  private static final int GONE = 0;

  static {
    // The JVM allocates when it first links a code path. Running each path here means that linking
    // cannot run out of memory in the middle of an operation.
    ChampHeap<String> heap = new ChampHeap<>();
    Handle<String> handle = heap.add(3, "");
    heap.insert(2, "");
    heap.insert(1, "");
    heap.changeKey(handle, 0);
    heap.slots.isQuiet(1);
    heap.remove(handle);
    heap.deleteMin();
  }

  private ChampHeap() {
    super(
        new Slots<>() {
          @Override
          void stored(Element<V> element, int position) {
            element.setPosition(position);
          }
        });
  }

  /**
   * Creates an empty heap.
   *
   * @param <V> the type of the values
   * @return the new heap
   */
  public static <V> ChampHeap<V> create() {
    return new ChampHeap<>();
  }

  @Override
  public void insert(long key, V value) {
    add(key, value);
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
  public Handle<V> add(long key, V value) {
    Checks.value(key, value);
    Element<V> element = new Element<>(this, key, value);
    slots.waitPolicy.admit();
    int position;
    countLock.lock();
    try {
      Checks.room(count, 1);
      slots.lockNew(count + 1);
      position = ++count;
    } finally {
      countLock.unlock();
    }
    slots.put(position, CLIMBING, key, element);
    climb(element, position);
    return element;
  }

  @Override
  public boolean changeKey(Handle<V> handle, long key) {
    return rekey(own(handle), key, true);
  }

  @Override
  public boolean decreaseKey(Handle<V> handle, long key) {
    return rekey(own(handle), key, false);
  }

  @Override
  public boolean remove(Handle<V> handle) {
    Element<V> element = own(handle);
    slots.waitPolicy.admit();
    int position;
    countLock.lock();
    try {
      position = lockSettledWithLast(element);
      if (position == GONE) {
        return false;
      }
      element.setPosition(GONE);
      if (position == count) {
        slots.vacateLast(count--);
        return true;
      }
      slots.move(count, position);
      slots.vacateLast(count--);
      if (slots.key(position) < element.key()) {
        // The moved entry's insert has returned, so deletes must wait until it is back in order.
        slots.setTag(position, CLIMBING);
        climb(slots.item(position), position);
        return true;
      }
    } finally {
      countLock.unlock();
    }
    slots.siftDown(position);
    return true;
  }

  @Override
  V valueOf(Element<V> element) {
    return element.value();
  }

  @Override
  boolean refillRoot() {
    slots.item(1).setPosition(GONE);
    boolean refilled = count > 1 && slots.lockIfOccupied(count);
    if (refilled) {
      slots.move(count, 1);
    }
    slots.vacateLast(count--);
    return refilled;
  }

  private boolean rekey(Element<V> element, long key, boolean mayRise) {
    slots.waitPolicy.admit();
    int position = lockSettled(element);
    if (position == GONE) {
      return false;
    }
    long old = element.key();
    if (key == old || (key > old && !mayRise)) {
      slots.unlock(position);
      return true;
    }
    element.setKey(key);
    slots.setKey(position, key);
    if (key < old) {
      slots.setTag(position, CLIMBING);
      climb(element, position);
    } else {
      slots.siftDown(position);
    }
    return true;
  }

  /** Raises a CLIMBING element from its locked slot until it settles or is deleted. */
  private void climb(Element<V> element, int start) {
    int position = start;
    while (position > 1) {
      int parent = position / 2;
      if (!slots.tryLockSettled(parent)) {
        // Retaking our lock at once, as the paper does, can starve a parent that needs it to sink.
        slots.unlock(position);
        int attempt = 0;
        while (element.position() == position && !slots.isQuiet(parent)) {
          attempt = slots.waitPolicy.pause(attempt);
        }
        position = lock(element);
      } else if (slots.raise(position)) {
        slots.unlock(position);
        position = parent;
      } else {
        slots.unlock(parent);
        break;
      }
    }
    if (position != GONE) {
      slots.unlock(position, Slots.AVAILABLE);
    }
  }

  /** Locks the element's slot, wherever it is by now, and returns its position or GONE. */
  private int lock(Element<V> element) {
    while (true) {
      int position = element.position();
      if (position == GONE) {
        return GONE;
      }
      if (slots.lockIfOccupied(position)) {
        if (slots.item(position) == element) {
          return position;
        }
        slots.unlock(position);
      }
    }
  }

  /** As {@link #lock}, once any other call's climb of this element is over. */
  private int lockSettled(Element<V> element) {
    for (int attempt = 0; ; attempt = slots.waitPolicy.pause(attempt)) {
      int position = lock(element);
      if (position == GONE || slots.tag(position) == Slots.AVAILABLE) {
        return position;
      }
      slots.unlock(position);
    }
  }

  /** As {@link #lockSettled}, and locks the last slot too, at a time when it is settled. */
  private int lockSettledWithLast(Element<V> element) {
    for (int attempt = 0; ; attempt = slots.waitPolicy.pause(attempt)) {
      int position = lockSettled(element);
      if (position == GONE || position == count || slots.tryLockSettled(count)) {
        return position;
      }
      slots.unlock(position);
    }
  }

  private Element<V> own(Handle<V> handle) {
    if (handle instanceof Element<V> element && element.owner == this) {
      return element;
    }
    throw Checks.foreign(handle);
  }
}
