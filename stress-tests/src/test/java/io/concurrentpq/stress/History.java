package io.concurrentpq.stress;

import java.util.Comparator;
import java.util.List;

/**
 * A record of a long concurrent run, on a clock that ticks at each call's start and end, and the
 * checks that it must pass. They are necessary conditions of linearizability that take O(n log n).
 */
final class History {

  /** An entry was certainly in the queue, under this key, between these two ticks. */
  record Stay(long key, int from, int until) {}

  /** A delete or peek, and the key that it returned, or null. */
  record Look(Long key, int start, int end) {}

  private History() {}

  /**
   * Fails if a look returned null although an entry stayed throughout it or, when {@code ordered},
   * returned a key larger than such an entry's.
   */
  static void assertNothingPassedOver(
      List<Stay> stays, List<Look> looks, int ticks, boolean ordered) {
    List<Stay> byStart = stays.stream().sorted(Comparator.comparingInt(Stay::from)).toList();
    // A Fenwick tree over the ticks, backwards, of the smallest key that stays until then or later.
    Stay[] smallest = new Stay[ticks + 2];
    int begun = 0;
    for (Look look : looks.stream().sorted(Comparator.comparingInt(Look::start)).toList()) {
      for (; begun < byStart.size() && byStart.get(begun).from < look.start; begun++) {
        Stay stay = byStart.get(begun);
        for (int i = ticks + 1 - stay.until; i < smallest.length; i += i & -i) {
          smallest[i] = smaller(smallest[i], stay);
        }
      }
      Stay witness = null;
      for (int i = ticks - look.end; i > 0; i -= i & -i) {
        witness = smaller(witness, smallest[i]);
      }
      if (witness != null && (look.key == null || (ordered && witness.key < look.key))) {
        throw new AssertionError(look + " passed over " + witness);
      }
    }
  }

  private static Stay smaller(Stay a, Stay b) {
    return a == null || (b != null && b.key < a.key) ? b : a;
  }
}
