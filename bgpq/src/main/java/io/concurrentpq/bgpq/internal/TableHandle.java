package io.concurrentpq.bgpq.internal;

import io.concurrentpq.Handle;
import io.concurrentpq.internal.Fields;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/**
 * The handle of a {@link ValueHeap} entry. The value table holds it instead of the value.
 *
 * @param <V> the type of the value
 */
public final class TableHandle<V> implements Handle<V> {
  static final int GONE = -1;

  private static final VarHandle KEY = Fields.handle(MethodHandles.lookup(), "key", long.class);

  final ValueHeap<V> owner;
  private final V value;
  private volatile long key;

  /** Guarded by the root lock. */
  int index = GONE;

  TableHandle(ValueHeap<V> owner, V value) {
    this.owner = owner;
    this.value = value;
  }

  void setKey(long newKey) {
    KEY.setRelease(this, newKey);
  }

  /** Needs the root lock. */
  public boolean isQueued() {
    return index != GONE;
  }

  @Override
  public long key() {
    return key;
  }

  @Override
  public V value() {
    return value;
  }

  @Override
  public String toString() {
    return "Handle[key=" + key + ", value=" + value + "]";
  }
}
