package io.concurrentpq.bgpq.internal;

import static io.concurrentpq.bgpq.internal.Payload.slot;

import io.concurrentpq.Handle;
import io.concurrentpq.internal.Checks;
import io.concurrentpq.internal.Headroom;
import io.concurrentpq.internal.Sized;
import org.jspecify.annotations.Nullable;

/**
 * The engine with object values and handles. Every method needs the root lock unless it says
 * otherwise, so a caller can make several of them one atomic step.
 *
 * @param <V> the type of the values
 */
public final class ValueHeap<V> implements Sized {
  /*
   * Removing an entry vacates its slot and leaves it in the heap; changing a key does that and
   * inserts afresh. Dead entries are skipped at the root, and purged once they outnumber the living.
   *
   * A decrease takes effect at once, but its entry moves later: before anything that it precedes is read
   * or skipped at the front, and before a purge. So no waiting slot is ever freed or renumbered.
   */

  /** Spares a tiny heap a purge at every other removal. */
  private static final int TOLERATED_DEAD = 32;

  private final Engine engine;
  private final ValueTable table = new ValueTable();
  private final Decreases decreases = new Decreases();
  private int size;

  /** How many more entries are read before the next {@link Prefetch}. */
  private int warm;

  /** Keeps the loads that only prefetch from being optimised away. */
  @SuppressWarnings("UnusedVariable")
  private int prefetched;

  public ValueHeap(Engine engine) {
    this.engine = engine;
  }

  /** Takes an empty engine with tiny nodes through every kind of step. */
  static void rehearse(Engine engine) {
    ValueHeap<Object> heap = new ValueHeap<>(engine);
    SlotHandle<Object> handle = heap.newHandle(heap);
    engine.lock();
    heap.add(9, handle);
    for (int i = 0; i < 16; i++) {
      heap.insert(i * 7 % 16, heap);
    }
    heap.changeKey(handle, 1);
    heap.remove(handle);
    heap.reclaim();
    while (heap.minValue() != null) {
      heap.dropMin();
    }
    engine.unlock();
  }

  @Override
  public int size() {
    return size;
  }

  public void insert(long key, V value) {
    Checks.room(size, 1);
    place(key, value, false);
    size++;
  }

  /** Returns a handle that is not yet queued. Needs no lock. */
  public SlotHandle<V> newHandle(V value) {
    return new SlotHandle<>(this, value);
  }

  /** Returns the handle as one of this heap's, or throws. Needs no lock. */
  public SlotHandle<V> own(Handle<V> handle) {
    if (handle instanceof SlotHandle<V> ours && ours.owner == this) {
      return ours;
    }
    throw Checks.foreign(handle);
  }

  public void add(long key, SlotHandle<V> handle) {
    Checks.room(size, 1);
    handle.setKey(key);
    handle.slot = place(key, handle, true);
    size++;
  }

  /** Gives a queued entry a different key. */
  public void changeKey(SlotHandle<V> handle, long key) {
    if (key > handle.key()) {
      Headroom.shallow();
      move(handle, key);
    } else {
      if (decreases.isFull()) {
        applyDecreases();
      }
      decreases.add(handle.slot, key);
    }
    handle.setKey(key);
    try {
      tidy();
    } catch (StackOverflowError | OutOfMemoryError e) {
      // The change is done and must be reported. A later call tidies up.
    }
  }

  /** Allocates now what {@link #minValue} could need, for a call that must not fail half way. */
  public void reserveDeletes() {
    applyDecreases();
    engine.reserveRefills();
  }

  /** Removes a queued entry. */
  public void remove(SlotHandle<V> handle) {
    table.vacate(handle.slot);
    handle.slot = SlotHandle.GONE;
    size--;
    try {
      tidy();
    } catch (StackOverflowError | OutOfMemoryError e) {
      // As in changeKey.
    }
  }

  /**
   * Brings the smallest live entry to the front and returns its value, or null if there is none.
   */
  public @Nullable V minValue() {
    if (size == 0) {
      return null;
    }
    while (true) {
      if (--warm < 0 || engine.ready() == 0) {
        engine.exposeMin();
        prefetched = Prefetch.front(engine, table);
        warm = Prefetch.ENTRIES - 1;
      }
      if (decreases.mayPrecede(engine.key(0))) {
        applyDecreases();
        continue;
      }
      long payload = engine.payload(0);
      Object content = table.peek(slot(payload));
      if (content != null) {
        return value(payload, content);
      }
      engine.dropMin();
      table.freeIfVacated(slot(payload));
    }
  }

  /** Follows {@link #minValue}, as does {@link #dropMin}. */
  public long minKey() {
    return engine.key(0);
  }

  public void dropMin() {
    long payload = engine.payload(0);
    int slot = slot(payload);
    SlotHandle<V> handle = Payload.hasHandle(payload) ? handle(slot) : null;
    engine.dropMin();
    size--;
    if (handle != null) {
      handle.slot = SlotHandle.GONE;
    }
    try {
      table.free(slot);
      tidy();
    } catch (StackOverflowError | OutOfMemoryError e) {
      // As in changeKey.
    }
  }

  private int place(long key, Object content, boolean isHandle) {
    engine.reserve();
    int slot = table.put(content);
    try {
      engine.add(key, Payload.of(isHandle, slot));
    } catch (StackOverflowError e) {
      table.free(slot);
      throw e;
    }
    return slot;
  }

  private void move(SlotHandle<?> handle, long key) {
    int slot = place(key, handle, true);
    table.vacate(handle.slot);
    handle.slot = slot;
  }

  /** If an allocation fails, a later call goes on: the slots done by then are vacant. */
  private void applyDecreases() {
    if (decreases.count() == 0) {
      return;
    }
    Headroom.shallow();
    int sink = 0;
    for (int i = 0; i < decreases.count(); i++) {
      sink += table.peek(decreases.slot(i)) == null ? 1 : 0;
    }
    prefetched = sink;
    for (int i = 0; i < decreases.count(); i++) {
      if (table.peek(decreases.slot(i)) instanceof SlotHandle<?> handle) {
        move(handle, handle.key());
      }
    }
    decreases.clear();
  }

  /** Purges dead entries and shrinks the table, if it is time to. */
  private void tidy() {
    if (engine.size() - size > size + TOLERATED_DEAD || table.isSparse()) {
      reclaim();
    }
  }

  private void reclaim() {
    Headroom.deep();
    applyDecreases();
    engine.reserveRefills();
    if (engine.size() > size) {
      engine.rewrite(this::dropIfDead);
    }
    if (table.isSparse()) {
      Rewriter relocator = this::relocate;
      table.beginShrink();
      engine.rewrite(relocator);
      table.trim();
    }
  }

  private long dropIfDead(long key, long payload) {
    // All ones is DROP. Half the entries are dead, so a branch here would be a coin toss.
    return payload | -table.freeIfVacated(slot(payload));
  }

  private long relocate(long key, long payload) {
    int slot = table.relocate(slot(payload));
    if (Payload.hasHandle(payload)) {
      handle(slot).slot = slot;
    }
    return Payload.withSlot(payload, slot);
  }

  @SuppressWarnings("unchecked")
  private V value(long payload, Object content) {
    return Payload.hasHandle(payload) ? ((SlotHandle<V>) content).value() : (V) content;
  }

  @SuppressWarnings("unchecked")
  private SlotHandle<V> handle(int slot) {
    return (SlotHandle<V>) table.get(slot);
  }
}
