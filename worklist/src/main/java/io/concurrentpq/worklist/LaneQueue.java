package io.concurrentpq.worklist;

import io.concurrentpq.internal.Checks;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A bounded, thread-safe queue with a few fixed priority levels, such as high, normal and low. Each
 * level is a first-in-first-out queue called a <i>lane</i>. Lane 0 has the highest priority.
 *
 * <pre>{@code
 * LaneQueue<String> queue = new LaneQueue<>(3, 1024);
 * queue.offer(2, "report");
 * queue.offer(0, "alert");
 * String next = queue.poll(); // "alert"
 * }</pre>
 *
 * <p>A lane is served only when all lanes with smaller numbers are empty, so a lane that is never
 * empty starves the later ones. Null elements are not allowed, and no method waits for an element
 * or for free space.
 *
 * <p>Each lane is a linearizable {@link BrokerQueue}, and has that class's memory consistency
 * effects. The queue as a whole is not linearizable, because {@link #poll}, {@link #peek} and
 * {@link #isEmpty} examine the lanes one after another. They never overlook an element that stays
 * in its lane for the whole call, but may miss one that arrives during the call.
 *
 * @param <E> the type of the elements
 */
public final class LaneQueue<E> {
  private final List<BrokerQueue<E>> lanes;

  /**
   * Creates an empty queue. The memory for the whole capacity of every lane is allocated
   * immediately.
   *
   * @param lanes the number of lanes, from 1 to 64
   * @param capacityPerLane the maximum number of elements in each lane, from 1 to 2<sup>29</sup>
   * @throws IllegalArgumentException if either argument is out of range
   */
  public LaneQueue(int lanes, int capacityPerLane) {
    Checks.between("lanes", lanes, 1, 64);
    this.lanes = Stream.generate(() -> new BrokerQueue<E>(capacityPerLane)).limit(lanes).toList();
  }

  /** {@return the number of lanes} */
  public int lanes() {
    return lanes.size();
  }

  /**
   * Adds an element at the tail of a lane, unless that lane is full.
   *
   * @param lane the number of the lane, from 0 to {@code lanes() - 1}
   * @param element the element to add
   * @return {@code true} if the element was added, or {@code false} if the lane is full
   * @throws IllegalArgumentException if there is no such lane
   * @throws NullPointerException if {@code element} is null
   */
  public boolean offer(int lane, E element) {
    return lanes.get(Checks.between("lane", lane, 0, lanes.size() - 1)).offer(element);
  }

  /**
   * Removes and returns the head of the first lane that is not empty.
   *
   * @return the removed element, or {@code null} if every lane was found empty
   */
  public @Nullable E poll() {
    return first(true);
  }

  /**
   * Returns the head of the first lane that is not empty, without removing it.
   *
   * @return the element, or {@code null} if every lane was found empty
   */
  public @Nullable E peek() {
    return first(false);
  }

  /**
   * Returns the total number of elements in all lanes. The result is an estimate while other
   * threads are changing the queue, and is exact otherwise.
   *
   * @return the number of elements, or {@link Integer#MAX_VALUE} if there are more than that
   */
  public int size() {
    return (int) Math.min(lanes.stream().mapToLong(BrokerQueue::size).sum(), Integer.MAX_VALUE);
  }

  /** {@return whether every lane was found empty} */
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
