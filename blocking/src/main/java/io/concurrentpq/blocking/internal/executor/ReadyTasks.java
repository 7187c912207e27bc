package io.concurrentpq.blocking.internal.executor;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.concurrentpq.blocking.internal.monitor.Contents;
import io.concurrentpq.blocking.internal.monitor.Monitor;
import io.concurrentpq.blocking.internal.monitor.Sleeper;
import io.concurrentpq.blocking.internal.monitor.WakePolicy;
import io.concurrentpq.blocking.internal.pool.PoolQueue;
import io.concurrentpq.blocking.internal.pool.PoolState;
import io.concurrentpq.internal.Backoff;
import io.concurrentpq.partition.internal.KeyedPartition;
import io.concurrentpq.partition.internal.Partition;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * An executor's queued entries in priority order, together with its capacity, its paused state and
 * its idle workers.
 */
public final class ReadyTasks implements WakePolicy {
  /*
   * One idle worker is woken at a time, and its unlock wakes another if work is left. Waking one for each
   * task would cost more than a short task does. The worker that has been idle for the shortest time is
   * chosen, because it may still be spinning, and so that the others can time out.
   */

  /**
   * The JDK's pool makes its last thread poll again for as long as the queue is not empty. During a
   * pause, this minimum wait keeps that thread from spinning.
   */
  private static final long SHORTEST_PAUSED_POLL_NANOS = 100_000_000;

  final Contents<Runnable> contents;

  private final Monitor monitor = new Monitor(this);
  private final Ageing ageing;

  /** There is one band, or three under {@link Ageing}. All of one band leave before the next. */
  @GuardedBy("monitor")
  private final Partition<Runnable>[] bands;

  // These three are written under the lock.
  private volatile int capacity;
  private volatile boolean paused;

  /** Set from when the capacity is lowered below the size until a task next finds room. */
  private volatile boolean overfull;

  @SuppressWarnings("unchecked")
  public ReadyTasks(Ageing ageing, int capacity) {
    this.ageing = ageing;
    this.capacity = capacity;
    bands = (Partition<Runnable>[]) new Partition<?>[ageing.bands()];
    for (int band = 0; band < bands.length; band++) {
      bands[band] = new KeyedPartition<>();
    }
    contents = new Contents<>(monitor, List.of(bands), null);
  }

  public int capacity() {
    return capacity;
  }

  public void setCapacity(int tasks) {
    monitor.lock();
    try {
      capacity = tasks;
      overfull = count() > tasks;
    } finally {
      monitor.unlock();
    }
  }

  public boolean isPaused() {
    return paused;
  }

  /**
   * Evaluates the condition under the lock, so that a pause that races a shutdown cannot outlast
   * it.
   */
  public void setPaused(BooleanSupplier pause) {
    monitor.lock();
    try {
      paused = pause.getAsBoolean();
    } finally {
      monitor.unlock();
    }
  }

  @Override
  @GuardedBy("monitor")
  public @Nullable Sleeper takerToWake() {
    return paused || count() == 0 ? null : requireNonNull(monitor.takers.last()).asSleeper();
  }

  @Override
  @GuardedBy("monitor")
  public @Nullable Sleeper putterToWake() {
    return hasRoom() ? monitor.putters.firstSleeper() : null;
  }

  boolean isOverfull() {
    return overfull;
  }

  /**
   * Adds an entry, or returns false if the queue is full. If the queue is above a lowered capacity,
   * an entry is still accepted if it is {@code replacing} one that the rejection policy has
   * dropped.
   */
  boolean offer(long priority, Runnable entry, @Nullable TaskNode node, boolean replacing) {
    int band = ageing.band(priority);
    long key = ageing.key(priority);
    monitor.lock();
    try {
      if (!hasRoom() && !(replacing && overfull)) {
        return false;
      }
      add(band, key, entry, node);
      return true;
    } finally {
      monitor.unlock();
    }
  }

  boolean put(long priority, Runnable entry, @Nullable TaskNode node, long nanos)
      throws InterruptedException {
    monitor.lock();
    try (Sleeper putter = new Sleeper(monitor.putters, nanos)) {
      while (!hasRoom()) {
        if (!putter.await()) {
          return false;
        }
      }
      add(ageing.band(priority), ageing.key(priority), entry, node);
      return true;
    } finally {
      monitor.unlock();
    }
  }

  /** Returns the first entry once there is one and no pause, or null if the time runs out. */
  @Nullable Runnable take(long nanos) throws InterruptedException {
    Sleeper.throwIfInterrupted();
    monitor.lock();
    try {
      Runnable entry = pollUnlessPaused();
      return entry != null
          ? entry
          : await(paused ? Math.max(nanos, SHORTEST_PAUSED_POLL_NANOS) : nanos);
    } finally {
      monitor.unlock();
    }
  }

  boolean move(TaskNode node, long priority) {
    int band = ageing.band(priority);
    long key = ageing.key(priority);
    monitor.lock();
    try {
      if (!node.isQueued()) {
        return false;
      } else if (band == node.band) {
        bands[band].replace(node, key, node.entry());
      } else {
        bands[node.band].moveTo(bands[band], node, key, node.entry());
        node.band = band;
      }
      return true;
    } finally {
      monitor.unlock();
    }
  }

  boolean remove(TaskNode node) {
    monitor.lock();
    try {
      boolean queued = node.isQueued();
      if (queued) {
        bands[node.band].removeAt(bands[node.band].positionOf(node));
      }
      return queued;
    } finally {
      monitor.unlock();
    }
  }

  @Nullable Runnable peek() {
    monitor.lock();
    try {
      Partition<Runnable> band = bands[firstBand()];
      return band.size() == 0 ? null : band.valueAt(band.first());
    } finally {
      monitor.unlock();
    }
  }

  /** Removes the first entry, even during a pause. */
  PoolQueue.@Nullable Removal removeFirst() {
    monitor.lock();
    try {
      int band = firstBand();
      if (bands[band].size() == 0) {
        return null;
      }
      long first = bands[band].first();
      Removed removed = describe(band, first);
      bands[band].removeAt(first);
      return removed;
    } finally {
      monitor.unlock();
    }
  }

  boolean hasRoomOrLessUrgent(long priority) {
    int band = ageing.band(priority);
    long key = ageing.key(priority);
    monitor.lock();
    try {
      return hasRoom() || precedesLast(band, key);
    } finally {
      monitor.unlock();
    }
  }

  /**
   * Swaps the last entry of a full queue for a strictly more urgent one, and returns it. Otherwise,
   * or if the pool is shut down, it changes nothing and returns null.
   */
  @Nullable Removed evictFor(
      long priority, Runnable entry, @Nullable TaskNode node, PoolState pool) {
    int band = ageing.band(priority);
    long key = ageing.key(priority);
    monitor.lock();
    try {
      // The shutdown is checked under the lock, so that no task can enter after shutdownNow has
      // drained the queue.
      if (pool.isShutdown() || hasRoom() || !precedesLast(band, key)) {
        return null;
      }
      int lastBand = lastBand();
      long last = bands[lastBand].last();
      Removed evicted = describe(lastBand, last);
      Object[] dropped = new Object[1];
      // The last entry is only set aside until the addition, which needs memory, has succeeded.
      bands[lastBand].setAside(last);
      bands[band].addBesideAside(key, entry, claim(node, band));
      bands[lastBand].dropAside(dropped);
      return evicted;
    } finally {
      monitor.unlock();
    }
  }

  /** The queue must not be empty. */
  @GuardedBy("monitor")
  private boolean precedesLast(int band, long key) {
    int lastBand = lastBand();
    return band == lastBand ? key < bands[band].keyAt(bands[band].last()) : band < lastBand;
  }

  @GuardedBy("monitor")
  private Removed describe(int band, long position) {
    TaskNode node = bands[band].nodeAt(position) instanceof TaskNode own ? own : null;
    return new Removed(
        this, band, bands[band].keyAt(position), bands[band].valueAt(position), node);
  }

  private void restore(Removed removed) {
    monitor.lock();
    try {
      add(removed.band, removed.key, removed.entry, removed.node);
    } finally {
      monitor.unlock();
    }
  }

  @GuardedBy("monitor")
  private @Nullable Runnable await(long nanos) throws InterruptedException {
    // It spins for longer than usual, as the next task often comes within microseconds of the last.
    try (Sleeper worker = new Sleeper(monitor.takers, nanos, Backoff.SPINNING_ATTEMPTS)) {
      Runnable entry = null;
      while (entry == null && worker.await()) {
        entry = pollUnlessPaused();
      }
      return entry;
    }
  }

  @GuardedBy("monitor")
  private @Nullable Runnable pollUnlessPaused() {
    return paused ? null : bands[firstBand()].poll();
  }

  @GuardedBy("monitor")
  private void add(int band, long key, Runnable entry, @Nullable TaskNode node) {
    bands[band].add(key, entry, claim(node, band));
  }

  /**
   * Returns the node for a new entry. Returns null if there is none, or if the same future is
   * already queued and is using it.
   */
  @GuardedBy("monitor")
  private @Nullable TaskNode claim(@Nullable TaskNode node, int band) {
    if (node == null || node.isQueued()) {
      return null;
    }
    node.band = band;
    return node;
  }

  @GuardedBy("monitor")
  private boolean hasRoom() {
    boolean room = count() < capacity;
    if (room && overfull) {
      overfull = false;
    }
    return room;
  }

  @GuardedBy("monitor")
  private int count() {
    return bands.length == 1
        ? bands[0].size()
        : bands[0].size() + bands[1].size() + bands[2].size();
  }

  @GuardedBy("monitor")
  private int firstBand() {
    int band = 0;
    while (band < bands.length - 1 && bands[band].size() == 0) {
      band++;
    }
    return band;
  }

  @GuardedBy("monitor")
  private int lastBand() {
    int band = bands.length - 1;
    while (band > 0 && bands[band].size() == 0) {
      band--;
    }
    return band;
  }

  /** An entry that has been removed, with the band and key that are needed to put it back. */
  record Removed(ReadyTasks tasks, int band, long key, Runnable entry, @Nullable TaskNode node)
      implements PoolQueue.Removal {
    @Override
    public void undo() {
      tasks.restore(this);
    }
  }
}
