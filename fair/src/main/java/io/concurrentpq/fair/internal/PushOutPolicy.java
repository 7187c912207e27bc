package io.concurrentpq.fair.internal;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/** Ranks keys by length, to find the item that a full queue gives up. */
final class PushOutPolicy<T extends Item<T>> {

  /** With a lead of one, two keys would only push each other out in turn. */
  private static final int LEAD = 2;

  private final Ranking<Member<T>> longestFirst = new Ranking<>();

  /** A key, with its expendable items in order of arrival. */
  static final class Member<T extends Item<T>> extends Ranking.Entry<Member<T>> {
    final Chain<Chain.Ref<T>> expendable = new Chain<>();
    int length;
  }

  /** Allocates what {@link #added} needs, so that it cannot fail. */
  void prepare(KeyState<T> state, T item) {
    if (state.member == null) {
      // Most keys never have a second item, and are spared the memory.
      T only = state.items.peek();
      if (only == null) {
        return;
      }
      Member<T> member = new Member<>();
      only.arrival = arrivalOf(only);
      state.member = member;
      added(state, only);
    }
    item.arrival = arrivalOf(item);
  }

  void added(KeyState<T> state, T item) {
    if (item.arrival != null) {
      requireNonNull(state.member).expendable.append(item.arrival);
    }
    rerank(state);
  }

  void removed(KeyState<T> state, T item) {
    if (item.arrival != null) {
      requireNonNull(state.member).expendable.unlink(item.arrival);
      item.arrival = null;
    }
    rerank(state);
  }

  /** Returns the item that should give way to a key with so many queued, if any. */
  @Nullable T victimFor(int queued) {
    Member<T> longest = longestFirst.first();
    return (longest == null || longest.length - queued < LEAD)
        ? null
        : requireNonNull(longest.expendable.last()).value;
  }

  private Chain.@Nullable Ref<T> arrivalOf(T item) {
    return item.isExpendable() ? new Chain.Ref<>(item) : null;
  }

  private void rerank(KeyState<T> state) {
    Member<T> member = state.member;
    if (member != null) {
      Ranking.remove(member);
      member.length = state.queued();
      if (member.length >= LEAD && member.expendable.last() != null) {
        longestFirst.add(-member.length, member);
      }
    }
  }
}
