package io.concurrentpq.contract;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;
import java.lang.ref.Reference;
import java.util.List;
import java.util.function.Supplier;

/** Observes what the heap retains. */
public final class Memory {

  private Memory() {}

  /** Returns the bytes in use after a full collection. */
  public static long used() {
    System.gc();
    // As the collection left them: live figures count whole allocation buffers.
    return ManagementFactory.getMemoryPoolMXBeans().stream()
        .filter(pool -> pool.getType() == MemoryType.HEAP)
        .mapToLong(pool -> pool.getCollectionUsage().getUsed())
        .sum();
  }

  /** Returns the bytes that the supplied object keeps alive. */
  public static long retained(Supplier<?> supplier) {
    long before = used();
    Object kept = supplier.get();
    try {
      return used() - before;
    } finally {
      Reference.reachabilityFence(kept);
    }
  }

  public static void assertCollected(List<? extends Reference<?>> references) {
    System.gc();
    assertEquals(0, references.stream().filter(r -> r.get() != null).count(), "values still held");
  }
}
