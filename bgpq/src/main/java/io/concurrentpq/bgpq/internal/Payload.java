package io.concurrentpq.bgpq.internal;

/** What a {@link ValueHeap} stores beside each key: {@code [ has a handle: 1 | index: 31 ]}. */
final class Payload {
  private static final long INDEX_MASK = Integer.MAX_VALUE;
  private static final long HAS_HANDLE = 1L << 31;

  private Payload() {}

  static long of(boolean hasHandle, int index) {
    return (hasHandle ? HAS_HANDLE : 0) | index;
  }

  static boolean hasHandle(long payload) {
    return (payload & HAS_HANDLE) != 0;
  }

  static int index(long payload) {
    return (int) (payload & INDEX_MASK);
  }

  static long withIndex(long payload, int index) {
    return (payload & ~INDEX_MASK) | index;
  }
}
