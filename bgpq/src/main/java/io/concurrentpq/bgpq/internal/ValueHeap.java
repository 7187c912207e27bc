package io.concurrentpq.bgpq.internal;

import static io.concurrentpq.bgpq.internal.Payload.slot;

import io.concurrentpq.Handle;
import io.concurrentpq.internal.Checks;
import io.concurrentpq.internal.ValueTable;
import java.util.Arrays;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The engine with object values and handles. Every method needs the root lock unless it says
 * otherwise, so a caller can make several of them one atomic step.
 *
 * @param <V> the type of the values
 */
public final class ValueHeap<V> {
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
  private final int arrivalStep;
  private int arrival;
  private int size;
  private boolean prefetchesValues;

  /** How many more entries are read before the next {@link Prefetch}. */
  private int warm;

  /** Keeps the loads that only prefetch from being optimised away. */
  @SuppressWarnings("UnusedVariable")
  private int prefetched;

  public ValueHeap(Engine engine) {
    this(engine, 0, 0);
  }

  ValueHeap(Engine engine, int arrivalStep, int firstArrival) {
    this.engine = engine;
    this.arrivalStep = arrivalStep;
    this.arrival = firstArrival;
  }

  /** Returns a heap from which equal keys leave in the order of their arrival. */
  public static <V> ValueHeap<V> withFifoTies() {
    return new ValueHeap<>(
        new Engine(Engine.DEFAULT_NODE_CAPACITY, ScalarKernel.ORDERED_TIES, false), 1, 0);
  }

  /**
   * Says, before first use, that callers read each value they take, so it pays to fetch them early.
   */
  public void prefetchValues() {
    prefetchesValues = true;
  }

  /** Needs no lock. */
  public Engine engine() {
    return engine;
  }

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
    handle.slot = place(key, handle, true);
    handle.setKey(key);
    size++;
  }

  /** Gives a queued entry a different key. */
  public void changeKey(SlotHandle<V> handle, long key) {
    if (key > handle.key()) {
      move(handle, key);
    } else {
      if (decreases.isFull()) {
        applyDecreases();
      }
      decreases.add(handle.slot, key);
    }
    handle.setKey(key);
    tidy();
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
    tidy();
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
        prefetched = Prefetch.front(engine, table, prefetchesValues);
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
      table.freeIfVacated(slot(payload));
      engine.dropMin();
    }
  }

  /** Follows {@link #minValue}, as does {@link #dropMin}. */
  public long minKey() {
    return engine.key(0);
  }

  public void dropMin() {
    long payload = engine.payload(0);
    retire(payload);
    table.free(slot(payload));
    engine.dropMin();
    tidy();
  }

  /** Passes each live entry to the visitor, in no order. */
  public void forEach(Visitor<V> visitor) {
    applyDecreases();
    long[] keys = new long[engine.size()];
    long[] payloads = new long[keys.length];
    engine.export(keys, payloads);
    for (int i = 0; i < keys.length; i++) {
      Object content = table.peek(slot(payloads[i]));
      if (content != null) {
        visitor.visit(keys[i], payloads[i], value(payloads[i], content));
      }
    }
  }

  /**
   * Receives entries. With FIFO ties, {@code rank} rises with the time of arrival.
   *
   * @param <V> the type of the values
   */
  public interface Visitor<V> {
    void visit(long key, long rank, V value);
  }

  /**
   * Returns the first slot from {@code start} on whose value matches, or -1. This and {@link
   * #discard} suit only a heap whose handles are never used as its values.
   */
  public int find(int start, Predicate<? super V> test) {
    for (int slot = start; slot < table.capacity(); slot++) {
      Object content = table.peek(slot);
      if (content != null && test.test(value(payloadOf(slot), content))) {
        return slot;
      }
    }
    return -1;
  }

  /** Removes the entry in a slot. Other slots keep their numbers until {@link #tidy}. */
  public void discard(int slot) {
    retire(payloadOf(slot));
    table.vacate(slot);
  }

  private long payloadOf(int slot) {
    return Payload.of(0, table.peek(slot) instanceof SlotHandle<?>, slot);
  }

  private int place(long key, Object content, boolean isHandle) {
    if (arrival == Integer.MAX_VALUE) {
      renumberArrivals();
    }
    engine.reserve();
    int slot = table.put(content);
    engine.add(key, Payload.of(arrival, isHandle, slot));
    arrival += arrivalStep;
    return slot;
  }

  private void move(SlotHandle<?> handle, long key) {
    int slot = place(key, handle, true);
    table.vacate(handle.slot);
    handle.slot = slot;
  }

  /** If an allocation fails, a later call goes on: the slots done by then are vacant. */
  private void applyDecreases() {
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

  private void retire(long payload) {
    if (Payload.hasHandle(payload)) {
      handle(slot(payload)).slot = SlotHandle.GONE;
    }
    size--;
  }

  /** Purges dead entries and shrinks the table, if it is time to. */
  public void tidy() {
    if (engine.size() - size > size + TOLERATED_DEAD || table.isSparse()) {
      try {
        reclaim();
      } catch (OutOfMemoryError e) {
        // The caller's change is done and must be reported. A later call tidies up.
      }
    }
  }

  private void reclaim() {
    applyDecreases();
    if (engine.size() > size) {
      engine.rewrite(this::dropIfDead);
    }
    if (table.isSparse()) {
      Rewriter relocator = this::relocate;
      engine.reserveRefills();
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

  /** Replaces each arrival number by its rank, which keeps their order and frees the rest. */
  private void renumberArrivals() {
    long[] payloads = new long[engine.size()];
    engine.export(new long[payloads.length], payloads);
    Arrays.sort(payloads);
    engine.rewrite(
        (key, payload) -> Payload.withArrival(payload, Arrays.binarySearch(payloads, payload)));
    arrival = payloads.length;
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
