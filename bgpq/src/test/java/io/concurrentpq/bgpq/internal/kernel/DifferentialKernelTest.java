package io.concurrentpq.bgpq.internal.kernel;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.concurrentpq.bgpq.LongEntry;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Holds every kernel to a reference sort, and so to each other. The build runs it at each width.
 */
class DifferentialKernelTest {
  private static final long[] EXTREMES = {
    Long.MIN_VALUE, Long.MIN_VALUE + 1, -1, 0, Long.MAX_VALUE - 1, Long.MAX_VALUE
  };

  private final SplittableRandom random = new SplittableRandom(1);

  static Stream<SortSplit> kernels() {
    return Stream.of(ScalarKernel.INSTANCE, Kernels.load(true));
  }

  @ParameterizedTest
  @MethodSource("kernels")
  void sortsEveryLength(SortSplit kernel) {
    for (int round = 0; round < 4_000; round++) {
      int count = round % 260;
      long[] run = randomRun(260);
      List<LongEntry> before = entries(run, count);
      kernel.sort(run, count, Run.allocate(520));
      assertSorted(before, entries(run, count));
    }
  }

  /** The spare run is long enough for the radix sort, which must leave clustered keys alone. */
  @ParameterizedTest
  @MethodSource("kernels")
  void sortsLongRunsHoweverTheirKeysAreSpread(SortSplit kernel) {
    for (int round = 0; round < 300; round++) {
      int count = random.nextInt(50, 1025);
      long[] run = randomRun(1024);
      if (round % 2 == 0) {
        long base = random.nextLong();
        int shift = random.nextInt(Long.SIZE);
        for (int i = 0; i < count; i++) {
          run[i] = base + (random.nextLong() >>> shift);
        }
      }
      List<LongEntry> before = entries(run, count);
      kernel.sort(run, count, Run.allocate(2048));
      assertSorted(before, entries(run, count));
    }
  }

  @ParameterizedTest
  @MethodSource("kernels")
  void splitsAtEveryCapacity(SortSplit kernel) {
    // Enough rounds for C2 to compile the kernel, whose intrinsics are code of their own.
    for (int round = 0; round < 30_000; round++) {
      int capacity = 2 << (round % 100 == 0 ? round / 100 % 10 : round % 6);
      assertSplits(kernel, randomRun(capacity), randomRun(capacity), Run.allocate(2 * capacity));
    }
  }

  /** Slides a dense run across a sparse one, so that every number of entries has to cross over. */
  @ParameterizedTest
  @MethodSource("kernels")
  void splitsAtEveryOverlap(SortSplit kernel) {
    int capacity = 256;
    long[] scratch = Run.allocate(2 * capacity);
    for (int round = 0; round < 3_000; round++) {
      int spread = 1 + round % 5;
      int offset = round / 5 * spread / 2 - 20;
      long[] dense = Run.allocate(capacity);
      long[] sparse = Run.allocate(capacity);
      for (int i = 0; i < capacity; i++) {
        Run.set(dense, i, offset + random.nextInt(64), random.nextLong());
        Run.set(sparse, i, random.nextInt(capacity * spread), random.nextLong());
      }
      boolean denseIsLow = random.nextBoolean();
      assertSplits(kernel, denseIsLow ? dense : sparse, denseIsLow ? sparse : dense, scratch);
    }
  }

  private static void assertSplits(SortSplit kernel, long[] low, long[] high, long[] scratch) {
    int capacity = Run.capacity(low);
    List<LongEntry> before = entries(low, capacity);
    before.addAll(entries(high, capacity));
    kernel.sort(low, capacity, scratch);
    kernel.sort(high, capacity, scratch);
    kernel.split(low, high, scratch);
    List<LongEntry> after = entries(low, capacity);
    after.addAll(entries(high, capacity));
    assertSorted(before, after);
  }

  private static void assertSorted(List<LongEntry> before, List<LongEntry> after) {
    Comparator<LongEntry> order =
        Comparator.comparingLong(LongEntry::key).thenComparingLong(LongEntry::value);
    before.sort(order);
    assertArrayEquals(
        before.stream().mapToLong(LongEntry::key).toArray(),
        after.stream().mapToLong(LongEntry::key).toArray());
    after.sort(order);
    assertEquals(before, after);
  }

  private long[] randomRun(int capacity) {
    int kind = random.nextInt(5);
    long shift = random.nextInt(100);
    long[] run = Run.allocate(capacity);
    for (int i = 0; i < capacity; i++) {
      long key =
          switch (kind) {
            case 0 -> random.nextLong();
            case 1 -> EXTREMES[random.nextInt(EXTREMES.length)];
            case 2 -> random.nextInt(3);
            default -> shift + random.nextInt(100);
          };
      Run.set(run, i, key, random.nextLong());
    }
    return run;
  }

  private static List<LongEntry> entries(long[] run, int count) {
    List<LongEntry> entries = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      entries.add(new LongEntry(run[i], Run.payload(run, i)));
    }
    return entries;
  }
}
