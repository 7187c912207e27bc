package io.concurrentpq.blocking.internal.pages;

import static io.concurrentpq.blocking.internal.pages.Page.INDEX_BITS;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The order in which the timers of a page leave, once all are due: by time and then by arrival. It
 * leaves out those with the latest time. They may tie with the first of the next page, and only
 * ranking keeps such ties in order.
 */
final class FiringOrder {

  /** How many timers are loaded together, so that their cache misses overlap. */
  private static final int FETCHED = 16;

  private final long origin;

  /**
   * Each entry has a time since the origin in its high bits, and an index in the page in its low
   * bits.
   */
  private final long[] entries;

  final int length;

  /** The entry of the timer that leaves next, unless it has been cancelled. */
  int next;

  private FiringOrder(long origin, long[] entries, int length) {
    this.origin = origin;
    this.entries = entries;
    this.length = length;
  }

  /** Returns null if a timer is not due, if all tie, or if the times are too old to be packed. */
  static @Nullable FiringOrder of(Page page, long now) {
    long origin = page.key();
    if ((now - origin) >>> (Long.SIZE - 1 - INDEX_BITS) != 0) {
      return null;
    }
    page.fetch();
    long[] entries = new long[page.live];
    int count = 0;
    for (int index = 0; index < page.end; index++) {
      Timer<?> timer = page.timers[index];
      if (timer != null) {
        if (timer.time > now) {
          return null;
        }
        entries[count++] = (timer.time - origin) << INDEX_BITS | index;
      }
    }
    Arrays.sort(entries);
    long latest = entries[count - 1] >>> INDEX_BITS;
    while (count > 0 && entries[count - 1] >>> INDEX_BITS == latest) {
      count--;
    }
    return count == 0 ? null : new FiringOrder(origin, entries, count);
  }

  long timeAt(int turn) {
    return origin + (entries[turn] >>> INDEX_BITS);
  }

  int indexAt(int turn) {
    return (int) entries[turn] & (Page.MAX_LENGTH - 1);
  }

  /** Once in every {@link #FETCHED} entries, loads the next timers into the cache. */
  void fetchAhead(Page page) {
    if (next % FETCHED != 0) {
      return;
    }
    int sum = 0;
    for (int turn = next; turn < Math.min(next + FETCHED, length); turn++) {
      Timer<?> timer = page.timers[indexAt(turn)];
      sum += timer == null ? 0 : timer.touch();
    }
    page.stripe.sink = sum;
  }
}
