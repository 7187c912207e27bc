package io.concurrentpq.blocking.internal.monitor;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.concurrentpq.partition.internal.Node;
import io.concurrentpq.partition.internal.Partition;
import io.concurrentpq.partition.internal.Scans;
import io.concurrentpq.partition.internal.Sweep;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The {@code Collection} methods of a queue, which see all its elements in no particular order.
 *
 * @param <E> the type of the elements
 */
public final class Contents<E> {
  private final Monitor monitor;

  @GuardedBy("monitor")
  private final List<Partition<E>> partitions;

  private final @Nullable Function<Node<E>, Partition<E>> homes;

  /**
   * Covers the elements of these partitions.
   *
   * @param homes tells which partition has a node, or is null if no predicate can move one
   */
  public Contents(
      Monitor monitor,
      List<Partition<E>> partitions,
      @Nullable Function<Node<E>, Partition<E>> homes) {
    this.monitor = monitor;
    this.partitions = partitions;
    this.homes = homes;
  }

  /** Returns the size. It takes the lock only if an optimistic read overlaps another call. */
  public int size() {
    long stamp = monitor.stamp();
    int size = count();
    if (monitor.validate(stamp)) {
      return size;
    }
    monitor.lockToRead();
    try {
      return count();
    } finally {
      monitor.unlock();
    }
  }

  public boolean contains(Object wanted) {
    monitor.lockToRead();
    try {
      for (Partition<E> partition : partitions) {
        if (Scans.find(partition, wanted, false) != Partition.NOWHERE) {
          return true;
        }
      }
      return false;
    } finally {
      monitor.unlock();
    }
  }

  /** Removes one element that the wanted one equals. */
  public boolean remove(Object wanted) {
    return remove(wanted, false);
  }

  /** Removes one occurrence of this very element. */
  public boolean removeSame(Object element) {
    return remove(element, true);
  }

  /** Removes these very elements in one pass, and returns those that were still there. */
  public List<E> removeEach(List<E> elements) {
    // One element may be queued several times, and be listed only once.
    IdentityHashMap<E, int[]> times = new IdentityHashMap<>(elements.size());
    for (E element : elements) {
      times.computeIfAbsent(element, same -> new int[1])[0]++;
    }
    List<E> removed = new ArrayList<>(elements.size());
    removeIf(
        element -> {
          int[] left = times.get(element);
          return left != null && left[0]-- > 0 && removed.add(element);
        });
    return removed;
  }

  /** Tests each element under the lock. The filter may change the queue. */
  public boolean removeIf(Predicate<? super E> filter) {
    monitor.lock();
    try {
      List<Sweep<E>> sweeps = new ArrayList<>();
      for (Partition<E> partition : partitions) {
        sweeps.add(homes == null ? new Sweep<>(partition) : new Sweep<>(partition, homes));
      }
      return monitor.permittingChanges(() -> pinIfTesting(sweeps), () -> run(sweeps, filter));
    } finally {
      monitor.unlock();
    }
  }

  public void clear() {
    monitor.lock();
    try {
      for (Partition<E> partition : partitions) {
        partition.clear();
      }
    } finally {
      monitor.unlock();
    }
  }

  public Object[] toArray() {
    monitor.lockToRead();
    try {
      Object[] all = new Object[count()];
      int start = 0;
      for (Partition<E> partition : partitions) {
        Scans.copyValues(partition, all, start);
        start += partition.size();
      }
      return all;
    } finally {
      monitor.unlock();
    }
  }

  @SuppressWarnings("unchecked")
  public List<E> snapshot() {
    return (List<E>) Arrays.asList(toArray());
  }

  /** Returns an iterator over a snapshot, whose removals reach this queue. */
  @SuppressWarnings("unchecked")
  public Iterator<E> iterator(Object[] snapshot) {
    return new SnapshotIterator<>(
        (List<E>) Arrays.asList(snapshot), same -> same, this::removeSame);
  }

  @SuppressWarnings("GuardedBy") // Without the lock the sum may be wrong, but nothing throws.
  private int count() {
    int count = 0;
    for (int i = 0; i < partitions.size(); i++) {
      count += partitions.get(i).size();
    }
    return count;
  }

  private boolean remove(Object wanted, boolean byIdentity) {
    monitor.lock();
    try {
      // An index needs no iterator, so this works on a full heap.
      for (int i = 0; i < partitions.size(); i++) {
        long position = Scans.find(partitions.get(i), wanted, byIdentity);
        if (position != Partition.NOWHERE) {
          partitions.get(i).removeAt(position);
          return true;
        }
      }
      return false;
    } finally {
      monitor.unlock();
    }
  }

  private boolean run(List<Sweep<E>> sweeps, Predicate<? super E> filter) {
    boolean removed = false;
    for (Sweep<E> sweep : sweeps) {
      removed |= sweep.run(filter);
    }
    return removed;
  }

  /**
   * Prepares the sweeps for a change to the queue. Returns false if the change does not come from
   * their predicate.
   */
  private boolean pinIfTesting(List<Sweep<E>> sweeps) {
    boolean testing = sweeps.stream().anyMatch(Sweep::isTesting);
    if (testing) {
      sweeps.forEach(Sweep::pin);
    }
    return testing;
  }
}
