package io.concurrentpq.blocking;

import io.concurrentpq.internal.TurnLock;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The elements of a queue, and the lock that guards them. A method that throws, from user code or a
 * failed allocation, has changed nothing. A store that compares elements ignores keys.
 */
interface Store<E> {

  /** A queued element. With FIFO ties, {@code arrival} rises with the time of insertion. */
  record Queued<E>(E element, long key, long arrival) {}

  TurnLock lockWord();

  /** Releases {@link #lockWord}. */
  void unlock();

  int size();

  void add(long key, E element, @Nullable QueueTicket<E> ticket);

  @Nullable E peek();

  /** Removes the first element. It is added to the target, if any, before it leaves. */
  @Nullable E poll(@Nullable Collection<? super E> target);

  boolean cancel(QueueTicket<E> ticket);

  boolean replace(QueueTicket<E> ticket, long key, E element);

  /** Returns the place of the first element that matches, in no particular order, or -1. */
  int find(Predicate<? super E> test);

  /** Removes the element at a place that {@link #find} has just returned. */
  void removeAt(int place);

  /** Removes what matches a test that does not throw. */
  void removeAll(Predicate<? super E> test);

  List<Queued<E>> snapshot();

  /** Returns the order in which a snapshot's elements would leave. Needs no lock. */
  Comparator<Queued<E>> order();
}
