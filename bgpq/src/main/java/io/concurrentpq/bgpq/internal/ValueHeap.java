package io.concurrentpq.bgpq.internal;

import static io.concurrentpq.bgpq.internal.Payload.index;
import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.concurrentpq.Handle;
import io.concurrentpq.bgpq.internal.kernel.Run;
import io.concurrentpq.internal.Checks;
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
   * Removing an entry vacates its index and leaves it in the heap; changing a key does that and
   * inserts afresh. Dead entries are skipped at the root, and dropped by a Compaction.
   *
   * A decrease takes effect at once, but its entry moves later: before anything that it precedes is read
   * or skipped at the front, and before each step of a compaction. So no waiting index is ever freed or renumbered.
   */

  public final Engine engine;
  private final ValueTable table = new ValueTable();
  private final Decreases decreases = new Decreases();
  private final Compaction compaction;
  private int size;

  /** How many more entries are read before the next {@link Prefetch}. */
  private int warm;

  /** Keeps the loads that only prefetch from being optimised away. */
  @SuppressWarnings("UnusedVariable")
  private int prefetched;

  public ValueHeap(Engine engine) {
    this.engine = engine;
    this.compaction = new Compaction(engine, table);
  }

  @Override
  public int size() {
    return size;
  }

  @GuardedBy("engine")
  public void insert(long key, V value) {
    Checks.room(size, 1);
    store(key, value, false);
    size++;
  }

  /** Takes over a full, sorted run whose payloads are indexes into {@code values}. */
  @GuardedBy("engine")
  void insertNode(long[] run, V[] values) {
    int count = Run.capacity(run);
    Checks.room(size, count);
    table.reserve(count);
    engine.reserveNode();
    for (int i = count; i < 2 * count; i++) {
      run[i] = Payload.of(false, table.put(values[(int) run[i]]));
    }
    engine.addNode(run);
    size += count;
  }

  /** Returns a handle that is not yet queued. Needs no lock. */
  public TableHandle<V> newHandle(V value) {
    return new TableHandle<>(this, value);
  }

  /** Returns the handle as one of this heap's, or throws. Needs no lock. */
  public TableHandle<V> own(Handle<V> handle) {
    if (handle instanceof TableHandle<V> ours && ours.owner == this) {
      return ours;
    }
    throw Checks.foreign(handle);
  }

  @GuardedBy("engine")
  public void add(long key, TableHandle<V> handle) {
    Checks.room(size, 1);
    handle.setKey(key);
    handle.index = store(key, handle, true);
    size++;
  }

  /** Gives a queued entry a different key. */
  @GuardedBy("engine")
  public void changeKey(TableHandle<V> handle, long key) {
    if (key > handle.key()) {
      move(handle, key);
    } else {
      if (decreases.isFull()) {
        applyDecreases();
      }
      decreases.add(handle.index, key);
    }
    handle.setKey(key);
    tidy();
  }

  /** Removes a queued entry. */
  @GuardedBy("engine")
  public void remove(TableHandle<V> handle) {
    table.vacate(handle.index);
    handle.index = TableHandle.GONE;
    size--;
    tidy();
  }

  /**
   * Brings the smallest live entry to the front and returns its value, or null if there is none.
   */
  @GuardedBy("engine")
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
      Object content = table.peek(index(payload));
      if (content != null) {
        return value(payload, content);
      }
      engine.dropMin();
      table.freeIfVacated(index(payload));
    }
  }

  /** Follows {@link #minValue}, as does {@link #dropMin}. */
  @GuardedBy("engine")
  public long minKey() {
    return engine.key(0);
  }

  @GuardedBy("engine")
  public void dropMin() {
    dropFront();
    tidy();
  }

  /** Moves up to {@code max} of the smallest entries to the arrays, and returns how many. */
  @GuardedBy("engine")
  int deleteMin(long[] keys, V[] values, int offset, int max) {
    if (max > 1) {
      // Nothing may be allocated once an entry has been taken.
      applyDecreases();
      engine.reserveRefills();
    }
    int count = Math.min(max, size);
    for (int i = offset; i < offset + count; i++) {
      values[i] = requireNonNull(minValue());
      keys[i] = minKey();
      dropFront();
    }
    tidy();
    return count;
  }

  @GuardedBy("engine")
  private void dropFront() {
    long payload = engine.payload(0);
    int index = index(payload);
    if (Payload.hasHandle(payload)) {
      handle(index).index = TableHandle.GONE;
    }
    table.free(index);
    engine.dropMin();
    size--;
  }

  @GuardedBy("engine")
  private int store(long key, Object content, boolean isHandle) {
    engine.reserve();
    int index = table.put(content);
    engine.add(key, Payload.of(isHandle, index));
    return index;
  }

  @GuardedBy("engine")
  private void move(TableHandle<?> handle, long key) {
    int index = store(key, handle, true);
    table.vacate(handle.index);
    handle.index = index;
  }

  /** If an allocation fails, a later call goes on: the indexes done by then are vacant. */
  @GuardedBy("engine")
  private void applyDecreases() {
    if (decreases.count() == 0) {
      return;
    }
    int sink = 0;
    for (int i = 0; i < decreases.count(); i++) {
      sink += table.peek(decreases.index(i)) == null ? 1 : 0;
    }
    prefetched = sink;
    for (int i = 0; i < decreases.count(); i++) {
      if (table.peek(decreases.index(i)) instanceof TableHandle<?> handle) {
        move(handle, handle.key());
      }
    }
    decreases.clear();
  }

  /** Takes a step of compaction, if one is due, after a change that has been made. */
  @GuardedBy("engine")
  @SuppressWarnings("GuardedBy") // The compaction has the same engine.
  private void tidy() {
    if (!compaction.isDue(size)) {
      return;
    }
    try {
      applyDecreases();
      compaction.step(size);
    } catch (OutOfMemoryError e) {
      // The change is done and must be reported. A later call takes the step.
    }
  }

  @SuppressWarnings("unchecked")
  private V value(long payload, Object content) {
    return Payload.hasHandle(payload) ? ((TableHandle<V>) content).value() : (V) content;
  }

  @SuppressWarnings("unchecked")
  private TableHandle<V> handle(int index) {
    return (TableHandle<V>) table.get(index);
  }
}
