package io.concurrentpq.stress;

import io.concurrentpq.Consistency;
import io.concurrentpq.Entry;
import io.concurrentpq.Handle;
import io.concurrentpq.MutablePQ;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** The sequential specification: an unsorted list. */
final class ModelQueue<V> implements MutablePQ<V> {
  private final List<Item<V>> items = new ArrayList<>();

  private static final class Item<V> implements Handle<V> {
    long key;
    final V value;

    Item(long key, V value) {
      this.key = key;
      this.value = value;
    }

    @Override
    public long key() {
      return key;
    }

    @Override
    public V value() {
      return value;
    }
  }

  @Override
  public void insert(long key, V value) {
    items.add(new Item<>(key, value));
  }

  @Override
  public Entry<V> deleteMin() {
    Entry<V> entry = peek();
    items.remove(smallest());
    return entry;
  }

  @Override
  public Entry<V> peek() {
    Item<V> item = smallest();
    return item == null ? null : new Entry<>(item.key, item.value);
  }

  Entry<V> deleteMax() {
    Item<V> item = items.stream().max(Comparator.comparingLong(Item::key)).orElse(null);
    return items.remove(item) ? new Entry<>(item.key, item.value) : null;
  }

  private Item<V> smallest() {
    return items.stream().min(Comparator.comparingLong(Item::key)).orElse(null);
  }

  @Override
  public int size() {
    return items.size();
  }

  @Override
  public Consistency consistency() {
    return Consistency.LINEARIZABLE;
  }

  @Override
  public Handle<V> add(long key, V value) {
    insert(key, value);
    return items.get(items.size() - 1);
  }

  @Override
  public boolean changeKey(Handle<V> handle, long key) {
    ((Item<V>) handle).key = key;
    return items.contains(handle);
  }

  @Override
  public boolean decreaseKey(Handle<V> handle, long key) {
    return changeKey(handle, Math.min(key, handle.key()));
  }

  @Override
  public boolean remove(Handle<V> handle) {
    return items.remove(handle);
  }
}
