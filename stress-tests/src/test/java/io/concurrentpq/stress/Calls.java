package io.concurrentpq.stress;

import io.concurrentpq.ConcurrentPQ;
import io.concurrentpq.Entry;
import io.concurrentpq.Handle;
import io.concurrentpq.MutablePQ;
import io.concurrentpq.partition.PartitionHeap;
import java.util.StringJoiner;

/**
 * A queue's calls in the form that Lincheck compares. Ties are free, so results are keys; a value
 * is only checked against its key.
 */
public class Calls {
  static final int KEYS = 24;
  static final int HANDLES = 3;

  // No JDK collections here: Lincheck would instrument them, and so slow its own use of them.
  @SuppressWarnings("unchecked")
  private final Handle<Long>[] handles = (Handle<Long>[]) new Handle<?>[HANDLES];

  ConcurrentPQ<Long> queue;

  /** The specification. */
  public static final class Model extends Calls {
    @Override
    public void open(Subject subject) {
      queue = new ModelQueue<>();
    }
  }

  /**
   * The first call of each scenario. One class serves all queues, as each Lincheck run starts
   * slowly.
   */
  public void open(Subject subject) {
    queue = Subject.create(subject);
  }

  public void prefill(int count) {
    untrackedFill(count);
  }

  private void untrackedFill(int count) {
    for (int i = 0; i < count; i++) {
      insert(1 + i * 7 % (KEYS - 1));
    }
    Linearizability.instrumentAllOf(queue);
  }

  /** With one key throughout, any order of deletes is right. */
  public void prefillTied(int count) {
    for (int i = 0; i < count; i++) {
      insert(1);
    }
  }

  /** Adds entries with handles at the front, the middle and the back. */
  public void addHandles() {
    for (int handle = 0; handle < HANDLES; handle++) {
      handles[handle] =
          ((MutablePQ<Long>) queue).add(handleKey(handle, handle * KEYS / HANDLES), -1L);
    }
  }

  /** Adds and removes entries, most of them behind all the others. */
  public void cancelSome(int count) {
    untrackedCancel(count);
  }

  private void untrackedCancel(int count) {
    MutablePQ<Long> mutable = (MutablePQ<Long>) queue;
    for (int i = 0; i < count; i++) {
      mutable.remove(mutable.add(50L * (i * 7 % count), -1L));
    }
  }

  /** A handle's key is its own, so which entry a delete takes never depends on a tie. */
  private static long handleKey(int handle, int key) {
    return 10L * key + handle + 1;
  }

  public void insert(int key) {
    queue.insert(10L * key, 10L * key);
  }

  public void insertTwo(int first, int second) {
    long[] keys = {10L * first, 10L * second};
    queue.insertAll(keys, new Long[] {keys[0], keys[1]}, 0, 2);
  }

  public Long deleteMin() {
    return key(queue.deleteMin());
  }

  public String deleteTwo() {
    return delete(2);
  }

  public String drain() {
    return untrackedDrain();
  }

  private String untrackedDrain() {
    return delete(40);
  }

  public Long peek() {
    return key(queue.peek());
  }

  public Long deleteMax() {
    return key(
        queue instanceof PartitionHeap<Long> heap
            ? heap.deleteMax()
            : ((ModelQueue<Long>) queue).deleteMax());
  }

  public boolean isEmpty() {
    return queue.isEmpty();
  }

  public boolean changeKey(int handle, int key) {
    return ((MutablePQ<Long>) queue).changeKey(handles[handle], handleKey(handle, key));
  }

  public boolean decreaseKey(int handle, int key) {
    return ((MutablePQ<Long>) queue).decreaseKey(handles[handle], handleKey(handle, key));
  }

  public boolean remove(int handle) {
    return ((MutablePQ<Long>) queue).remove(handles[handle]);
  }

  private String delete(int max) {
    long[] keys = new long[max];
    Long[] values = new Long[max];
    return untrackedText(keys, values, queue.deleteMin(keys, values, 0, max));
  }

  private static String untrackedText(long[] keys, Long[] values, int count) {
    StringJoiner text = new StringJoiner(" ");
    for (int i = 0; i < count; i++) {
      text.add(String.valueOf(key(new Entry<>(keys[i], values[i]))));
    }
    return text.toString();
  }

  private static Long key(Entry<Long> entry) {
    if (entry == null) {
      return null;
    }
    long expected = entry.key() % 10 == 0 ? entry.key() : -1;
    return entry.value() == expected ? entry.key() : Long.MIN_VALUE;
  }
}
