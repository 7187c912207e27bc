package io.concurrentpq.bgpq.internal.kernel;

import static jdk.incubator.vector.VectorOperators.XOR;

import java.util.Arrays;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorShuffle;
import jdk.incubator.vector.VectorSpecies;

/**
 * A streaming merge on the Vector API, for 2, 4 or 8 lanes. Only {@link Kernels} may name this
 * class, which cannot load without the incubator module.
 *
 * <p>One stretch is copied in reverse, and a step loads a vector from each. The lane-wise minima
 * are then the next entries of the merge, as a bitonic sequence that log2(lanes) exchanges sort;
 * the comparison's bit count says how far each stretch advances. The high half mirrors this from
 * the ends. Reversing at each step instead would add a quarter to the time for which the next step
 * waits.
 */
final class VectorKernel extends SortSplit {

  private static final VectorSpecies<Long> SPECIES =
      LongVector.SPECIES_PREFERRED.length() > 8
          ? LongVector.SPECIES_512
          : LongVector.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();

  private static final VectorShuffle<Long> REVERSE = partners(LANES - 1);
  private static final VectorShuffle<Long> ACROSS_4 = partners(4);
  private static final VectorShuffle<Long> ACROSS_2 = partners(2);
  private static final VectorShuffle<Long> ACROSS_1 = partners(1);
  private static final LongVector UPPER_4 = upperLanes(4);
  private static final LongVector UPPER_2 = upperLanes(2);
  private static final LongVector UPPER_1 = upperLanes(1);

  static int lanes() {
    return LANES;
  }

  private static VectorShuffle<Long> partners(int distance) {
    return VectorShuffle.fromOp(SPECIES, lane -> (lane ^ distance) & (LANES - 1));
  }

  /**
   * All ones in the upper lane of each pair. Inverting both keys there reverses their order, so one
   * strict comparison gives both lanes the same verdict, and tied entries keep their own payloads.
   */
  private static LongVector upperLanes(int distance) {
    long[] lanes = new long[LANES];
    Arrays.setAll(lanes, lane -> (lane & distance) == 0 ? 0 : -1);
    return LongVector.fromArray(SPECIES, lanes, 0);
  }

  @Override
  public void merge(
      long[] low, int lowStart, long[] high, int highStart, int length, long[] scratch) {
    if (length % LANES != 0 || !tryCopyReversed(high, highStart, length, scratch)) {
      ScalarKernel.INSTANCE.merge(low, lowStart, high, highStart, length, scratch);
      return;
    }
    Run.copy(low, lowStart, scratch, 0, length);
    try {
      mergeVectors(scratch, length, low, lowStart, high, highStart);
    } catch (VirtualMachineError | LinkageError e) {
      // Until C2 has compiled the loop, vectors are objects and their calls go deep. The copies are
      // intact, so the scalar kernel can start again.
      for (int i = 0; i < length / 2; i++) {
        Run.swap(scratch, length + i, 2 * length - 1 - i);
      }
      ScalarKernel.mergeFrom(scratch, length, low, lowStart, high, highStart);
    }
  }

  /** Copies a stretch backwards to the second {@code length} entries of the scratch run. */
  private static boolean tryCopyReversed(long[] from, int start, int length, long[] scratch) {
    int end = 2 * length;
    try {
      copyReversed(from, start, scratch, end, length);
      copyReversed(from, Run.capacity(from) + start, scratch, Run.capacity(scratch) + end, length);
      return true;
    } catch (VirtualMachineError | LinkageError e) {
      return false;
    }
  }

  private static void copyReversed(long[] from, int start, long[] to, int end, int length) {
    for (int i = 0; i < length; i += LANES) {
      LongVector.fromArray(SPECIES, from, start + i)
          .rearrange(REVERSE)
          .intoArray(to, end - LANES - i);
    }
  }

  // The exchanges are written out: a vector that crosses a call which is not inlined is allocated.
  // Loads come before their comparison: C2 repacks a mask that outlives a bounds check, which costs
  // a quarter of the speed on AVX2.
  private static void mergeVectors(
      long[] from, int length, long[] low, int lowStart, long[] high, int highStart) {
    int fromPayloads = Run.capacity(from);
    int toPayloads = Run.capacity(low);
    int firstA = 0;
    int firstB = 2 * length - LANES;
    int lastA = length - LANES;
    int lastB = length;
    for (int done = 0; done < length; done += LANES) {
      LongVector a = LongVector.fromArray(SPECIES, from, firstA);
      LongVector b = LongVector.fromArray(SPECIES, from, firstB);
      LongVector aPayloads = LongVector.fromArray(SPECIES, from, fromPayloads + firstA);
      LongVector bPayloads = LongVector.fromArray(SPECIES, from, fromPayloads + firstB);
      VectorMask<Long> takeB = b.lt(a);
      LongVector lowKeys = a.blend(b, takeB);
      LongVector lowPayloads = aPayloads.blend(bPayloads, takeB);
      int takenB = takeB.trueCount();
      firstA += LANES - takenB;
      firstB -= takenB;

      a = LongVector.fromArray(SPECIES, from, lastA);
      b = LongVector.fromArray(SPECIES, from, lastB);
      aPayloads = LongVector.fromArray(SPECIES, from, fromPayloads + lastA);
      bPayloads = LongVector.fromArray(SPECIES, from, fromPayloads + lastB);
      VectorMask<Long> takeA = b.lt(a);
      LongVector highKeys = b.blend(a, takeA);
      LongVector highPayloads = bPayloads.blend(aPayloads, takeA);
      int takenA = takeA.trueCount();
      lastA -= takenA;
      lastB += LANES - takenA;

      VectorMask<Long> swap;
      if (LANES == 8) {
        b = lowKeys.rearrange(ACROSS_4);
        swap = b.lanewise(XOR, UPPER_4).lt(lowKeys.lanewise(XOR, UPPER_4));
        lowKeys = lowKeys.blend(b, swap);
        lowPayloads = lowPayloads.blend(lowPayloads.rearrange(ACROSS_4), swap);
        b = highKeys.rearrange(ACROSS_4);
        swap = b.lanewise(XOR, UPPER_4).lt(highKeys.lanewise(XOR, UPPER_4));
        highKeys = highKeys.blend(b, swap);
        highPayloads = highPayloads.blend(highPayloads.rearrange(ACROSS_4), swap);
      }
      if (LANES >= 4) {
        b = lowKeys.rearrange(ACROSS_2);
        swap = b.lanewise(XOR, UPPER_2).lt(lowKeys.lanewise(XOR, UPPER_2));
        lowKeys = lowKeys.blend(b, swap);
        lowPayloads = lowPayloads.blend(lowPayloads.rearrange(ACROSS_2), swap);
        b = highKeys.rearrange(ACROSS_2);
        swap = b.lanewise(XOR, UPPER_2).lt(highKeys.lanewise(XOR, UPPER_2));
        highKeys = highKeys.blend(b, swap);
        highPayloads = highPayloads.blend(highPayloads.rearrange(ACROSS_2), swap);
      }
      b = lowKeys.rearrange(ACROSS_1);
      swap = b.lanewise(XOR, UPPER_1).lt(lowKeys.lanewise(XOR, UPPER_1));
      lowKeys = lowKeys.blend(b, swap);
      lowPayloads = lowPayloads.blend(lowPayloads.rearrange(ACROSS_1), swap);
      b = highKeys.rearrange(ACROSS_1);
      swap = b.lanewise(XOR, UPPER_1).lt(highKeys.lanewise(XOR, UPPER_1));
      highKeys = highKeys.blend(b, swap);
      highPayloads = highPayloads.blend(highPayloads.rearrange(ACROSS_1), swap);

      lowKeys.intoArray(low, lowStart + done);
      lowPayloads.intoArray(low, toPayloads + lowStart + done);
      int highAt = highStart + length - LANES - done;
      highKeys.intoArray(high, highAt);
      highPayloads.intoArray(high, toPayloads + highAt);
    }
  }
}
