package io.concurrentpq.bgpq.internal;

/**
 * What a {@link ValueHeap} stores beside each key: {@code [ 0 | arrival: 31 | has a handle: 1 |
 * slot: 31 ]}. The arrival number is used only for FIFO ties, where the kernel orders equal keys by
 * payload.
 */
final class Payload {
  private static final long SLOT_MASK = Integer.MAX_VALUE;
  private static final long HAS_HANDLE = 1L << 31;
  private static final int ARRIVAL_SHIFT = 32;

  private Payload() {}

  static long of(int arrival, boolean hasHandle, int slot) {
    return ((long) arrival << ARRIVAL_SHIFT) | (hasHandle ? HAS_HANDLE : 0) | slot;
  }

  static boolean hasHandle(long payload) {
    return (payload & HAS_HANDLE) != 0;
  }

  static int slot(long payload) {
    return (int) (payload & SLOT_MASK);
  }

  static long withArrival(long payload, int arrival) {
    return ((long) arrival << ARRIVAL_SHIFT) | (payload & (HAS_HANDLE | SLOT_MASK));
  }

  static long withSlot(long payload, int slot) {
    return (payload & ~SLOT_MASK) | slot;
  }
}
