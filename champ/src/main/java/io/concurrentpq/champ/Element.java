package io.concurrentpq.champ;

import io.concurrentpq.Handle;
import io.concurrentpq.internal.Fields;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/** An entry of a {@link ChampHeap}, and its handle. The lock of its slot guards changes to it. */
final class Element<V> implements Handle<V> {
  private static final VarHandle KEY = Fields.handle(MethodHandles.lookup(), "key", long.class);
  private static final VarHandle POSITION =
      Fields.handle(MethodHandles.lookup(), "position", int.class);

  final ChampHeap<V> owner;
  private final V value;
  private volatile long key;
  private volatile int position;

  Element(ChampHeap<V> owner, long key, V value) {
    this.owner = owner;
    this.value = value;
    KEY.set(this, key);
  }

  @Override
  public long key() {
    return key;
  }

  void setKey(long newKey) {
    KEY.setRelease(this, newKey);
  }

  @Override
  public V value() {
    return value;
  }

  int position() {
    return position;
  }

  void setPosition(int newPosition) {
    // Release is enough: a reader locks the slot and looks again.
    POSITION.setRelease(this, newPosition);
  }

  @Override
  public String toString() {
    return "Handle[key=" + key + ", value=" + value + "]";
  }
}
