package io.concurrentpq.worklist;

import io.concurrentpq.internal.Checks;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A bounded queue with a few fixed priority levels, such as high, normal and low. Each level, or
 * lane, is a {@link BrokerQueue}; lane 0 is served first.
 *
 * <p>Each lane is a linearizable FIFO. A poll looks at the lanes in turn, so it never passes over
 * an element that is in a more urgent lane during the whole call, but may miss one that arrives
 * meanwhile. A busy lane starves those behind it. Elements are never null.
 *
 * @param <E> the type of the elements
 */
public final class LaneQueue<E> {
  private final List<BrokerQueue<E>> lanes;

  /** Creates an empty queue of 1 to 64 lanes, and allocates the whole capacity of each. */
  public LaneQueue(int lanes, int capacityPerLane) {
    Checks.between("lanes", lanes, 1, 64);
    this.lanes = Stream.generate(() -> new BrokerQueue<E>(capacityPerLane)).limit(lanes).toList();
  }

  /** Returns the number of lanes. */
  public int lanes() {
    return lanes.size();
  }

  /**
   * Adds the element at the end of a lane, or returns false if that lane is full.
   *
   * @throws IllegalArgumentException if there is no such lane
   */
  public boolean offer(int lane, E element) {
    return lanes.get(Checks.between("lane", lane, 0, lanes.size() - 1)).offer(element);
  }

  /** Removes and returns the head of the first lane that has one, or returns null. */
  public @Nullable E poll() {
    return first(true);
  }

  /** Returns the head of the first lane that has one, or null. */
  public @Nullable E peek() {
    return first(false);
  }

  /** Returns the number of elements, which is exact when no other call is in progress. */
  public int size() {
    return (int) Math.min(lanes.stream().mapToLong(BrokerQueue::size).sum(), Integer.MAX_VALUE);
  }

  /** Returns whether every lane is empty. */
  public boolean isEmpty() {
    return peek() == null;
  }

  private @Nullable E first(boolean remove) {
    for (BrokerQueue<E> lane : lanes) {
      E element = remove ? lane.poll() : lane.peek();
      if (element != null) {
        return element;
      }
    }
    return null;
  }
}
