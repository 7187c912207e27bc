package io.concurrentpq.examples.queues;

import java.util.Arrays;

/** A heap of long keys and int values for one thread, with four children to a node. */
public final class FourAryHeap {
  private long[] keys = new long[256];
  private int[] values = new int[256];
  private int size;

  public boolean isEmpty() {
    return size == 0;
  }

  public long firstKey() {
    return keys[0];
  }

  public void add(long key, int value) {
    if (size == keys.length) {
      keys = Arrays.copyOf(keys, 2 * size);
      values = Arrays.copyOf(values, 2 * size);
    }
    long[] keys = this.keys;
    int[] values = this.values;
    int hole = size++;
    while (hole > 0 && key < keys[(hole - 1) >> 2]) {
      int parent = (hole - 1) >> 2;
      keys[hole] = keys[parent];
      values[hole] = values[parent];
      hole = parent;
    }
    keys[hole] = key;
    values[hole] = value;
  }

  /** Returns the value of the smallest key. Forms without branches were slower in a search. */
  public int removeFirst() {
    long[] keys = this.keys;
    int[] values = this.values;
    int first = values[0];
    int last = --size;
    long key = keys[last];
    int hole = 0;
    for (int child = 1; child < last; child = 4 * hole + 1) {
      int least = child;
      long leastKey = keys[child];
      for (int other = child + 1, end = Math.min(child + 4, last); other < end; other++) {
        if (keys[other] < leastKey) {
          least = other;
          leastKey = keys[other];
        }
      }
      if (leastKey >= key) {
        break;
      }
      keys[hole] = leastKey;
      values[hole] = values[least];
      hole = least;
    }
    keys[hole] = key;
    values[hole] = values[last];
    return first;
  }
}
