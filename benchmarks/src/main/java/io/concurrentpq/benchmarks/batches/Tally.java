package io.concurrentpq.benchmarks.batches;

/** Checks the order of what one thread takes, and sums it up. */
final class Tally {
  private long lastKey = Long.MIN_VALUE;
  private long checksum;

  /** {@code keyOfValue} is the key under which the value that came with this key was inserted. */
  void take(long key, long keyOfValue) {
    if (key < lastKey || key != keyOfValue) {
      throw new IllegalStateException(
          "took key " + key + " after " + lastKey + ", with the value of key " + keyOfValue);
    }
    lastKey = key;
    checksum += hash(key);
  }

  long checksum() {
    return checksum;
  }

  /** The sum of these does not depend on the order, and shows a lost or a doubled key. */
  static long hash(long key) {
    return key * key + key + 1;
  }
}
