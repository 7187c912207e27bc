package io.concurrentpq.fair.internal.policy;

import static io.concurrentpq.fair.internal.policy.FairQueue.NEVER;

import org.jspecify.annotations.Nullable;

/**
 * The items that can expire, earliest first.
 *
 * @param <T> the type of the items
 */
public final class Deadlines<T extends Item<T>> {
  private final Ranking<Deadline<T>> ranking = new Ranking<>();

  static final class Deadline<T extends Item<T>> extends Ranking.Entry<Deadline<T>> {
    final T item;

    Deadline(T item, long time) {
      this.item = item;
      rank = time;
    }
  }

  /** Gives the item a deadline, unless that is never. If this throws, nothing has changed. */
  public void add(T item, long time) {
    if (time != NEVER) {
      Deadline<T> deadline = new Deadline<>(item, time);
      ranking.insert(deadline);
      item.deadline = deadline;
    }
  }

  /** Removes the item's deadline, if it has one. */
  public void remove(T item) {
    if (item.deadline != null) {
      ranking.delete(item.deadline);
      item.deadline = null;
    }
  }

  /** Returns the earliest deadline, or never. */
  public long earliest() {
    Deadline<T> first = ranking.peek();
    return first == null ? NEVER : first.rank;
  }

  /** Returns an item whose deadline has come, or null. */
  public @Nullable T firstExpired(long now) {
    Deadline<T> first = ranking.peek();
    return first != null && first.rank <= now ? first.item : null;
  }

  public boolean hasExpired(T item, long now) {
    return item.deadline != null && item.deadline.rank <= now;
  }
}
