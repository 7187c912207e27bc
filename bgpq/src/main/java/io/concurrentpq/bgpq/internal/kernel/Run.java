package io.concurrentpq.bgpq.internal.kernel;

/**
 * Entries packed into one {@code long[]}: the keys in its first half and their payloads, in the
 * same order, in its second. So {@code run[i]} is the key of entry {@code i}.
 */
public final class Run {

  private Run() {}

  public static long[] allocate(int capacity) {
    return new long[2 * capacity];
  }

  public static int capacity(long[] run) {
    return run.length >> 1;
  }

  public static long payload(long[] run, int index) {
    return run[capacity(run) + index];
  }

  public static void set(long[] run, int index, long key, long payload) {
    run[index] = key;
    run[capacity(run) + index] = payload;
  }

  public static void move(long[] from, int fromIndex, long[] to, int toIndex) {
    set(to, toIndex, from[fromIndex], payload(from, fromIndex));
  }

  public static void swap(long[] run, int first, int second) {
    long key = run[first];
    long payload = payload(run, first);
    move(run, second, run, first);
    set(run, second, key, payload);
  }

  public static void copy(long[] from, int fromIndex, long[] to, int toIndex, int count) {
    System.arraycopy(from, fromIndex, to, toIndex, count);
    System.arraycopy(from, capacity(from) + fromIndex, to, capacity(to) + toIndex, count);
  }
}
