package io.concurrentpq.blocking;

import io.concurrentpq.bgpq.Kernel;
import io.concurrentpq.bgpq.internal.Engine;
import io.concurrentpq.bgpq.internal.Kernels;
import io.concurrentpq.bgpq.internal.SlotHandle;
import io.concurrentpq.bgpq.internal.ValueHeap;
import io.concurrentpq.internal.TurnLock;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Elements under {@code long} keys, on the batched heap. Its root lock is the queue's lock. */
final class KeyedStore<E> implements Store<E> {
  private final ValueHeap<E> heap;
  private final Engine engine;

  KeyedStore(boolean fifoTies) {
    heap =
        fifoTies
            ? ValueHeap.withFifoTies()
            : new ValueHeap<>(
                new Engine(
                    Engine.DEFAULT_NODE_CAPACITY,
                    Kernels.load(Kernel.preferred() == Kernel.VECTOR),
                    false));
    heap.prefetchValues();
    engine = heap.engine();
  }

  @Override
  public TurnLock lockWord() {
    return engine.lockWord();
  }

  @Override
  public void unlock() {
    engine.unlock();
  }

  @Override
  public int size() {
    return heap.size();
  }

  @Override
  public void add(long key, E element, @Nullable QueueTicket<E> ticket) {
    if (ticket == null) {
      heap.insert(key, element);
    } else {
      SlotHandle<E> handle = heap.newHandle(element);
      heap.add(key, handle);
      ticket.handle = handle;
    }
  }

  @Override
  public @Nullable E peek() {
    return heap.minValue();
  }

  @Override
  public @Nullable E poll(@Nullable Collection<? super E> target) {
    E first = peek();
    if (first != null) {
      if (target != null) {
        target.add(first);
      }
      heap.dropMin();
    }
    return first;
  }

  @Override
  public boolean cancel(QueueTicket<E> ticket) {
    SlotHandle<E> handle = ticket.handle;
    ticket.handle = null;
    if (handle == null || !handle.isQueued()) {
      return false;
    }
    heap.remove(handle);
    return true;
  }

  @Override
  public boolean replace(QueueTicket<E> ticket, long key, E element) {
    SlotHandle<E> old = ticket.handle;
    if (old == null || !old.isQueued()) {
      return false;
    }
    add(key, element, ticket);
    heap.remove(old);
    return true;
  }

  @Override
  public int find(Predicate<? super E> test) {
    return heap.find(0, test);
  }

  @Override
  public void removeAt(int place) {
    heap.discard(place);
    heap.tidy();
  }

  @Override
  public void removeAll(Predicate<? super E> test) {
    for (int slot = heap.find(0, test); slot >= 0; slot = heap.find(slot + 1, test)) {
      heap.discard(slot);
    }
    heap.tidy();
  }

  @Override
  public List<Queued<E>> snapshot() {
    List<Queued<E>> all = new ArrayList<>(heap.size());
    heap.forEach((key, rank, element) -> all.add(new Queued<>(element, key, rank)));
    return all;
  }

  @Override
  public Comparator<Queued<E>> order() {
    return Comparator.<Queued<E>>comparingLong(Queued::key).thenComparingLong(Queued::arrival);
  }
}
