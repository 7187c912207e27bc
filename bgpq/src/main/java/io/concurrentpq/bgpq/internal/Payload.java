package io.concurrentpq.bgpq.internal;

/** What a {@link ValueHeap} stores beside each key: {@code [ has a handle: 1 | slot: 31 ]}. */
final class Payload {
  private static final long SLOT_MASK = Integer.MAX_VALUE;
  private static final long HAS_HANDLE = 1L << 31;

  private Payload() {}

  static long of(boolean hasHandle, int slot) {
    return (hasHandle ? HAS_HANDLE : 0) | slot;
  }

  static boolean hasHandle(long payload) {
    return (payload & HAS_HANDLE) != 0;
  }

  static int slot(long payload) {
    return (int) (payload & SLOT_MASK);
  }

  static long withSlot(long payload, int slot) {
    return (payload & ~SLOT_MASK) | slot;
  }
}
