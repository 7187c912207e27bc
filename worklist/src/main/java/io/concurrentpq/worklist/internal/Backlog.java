package io.concurrentpq.worklist.internal;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.concurrentpq.internal.Fields;
import io.concurrentpq.internal.StackCheck;
import io.concurrentpq.internal.WordLock;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * The entries that wait at one worker, its owner. Other workers, as thieves, can reach them all.
 */
final class Backlog extends WordLock {
  /*
   *   add --> buffer --flush--> heap --take--> batch --claim--> task
   *
   * Invariant: an entry that waits is in exactly one of buffer[flushed, added), the heap and
   * batch[0, unclaimed); or a thief, which is not idle, is carrying it to its own batch. Only the owner
   * brings entries in, so a backlog that it has seen empty under the lock stays so while it is idle.
   *
   * The lock guards the heap, its limit and flushed. No thread holds two, or runs a task under one.
   * The owner does without it for the two steps that every entry needs:
   *
   * - An add takes effect at the release store of added. Others only read the positions below it, and only
   *   the owner sets it back, under the lock.
   * - A claim takes effect at the atomic decrement of unclaimed. A thief gets all that is left by swapping
   *   in 0, and copies it out before it unlocks. The owner passes through the lock before it fills the
   *   batch again, so it never overwrites what a thief is reading.
   *
   * A thief normally takes from the heap alone, which leaves the owner undisturbed. If the owner has not
   * come for a batch since the last visit, it is in a long task or has lost its core. The thief then
   * first puts the buffer and the batch into the heap.
   *
   * currentKey, heapHasEntries and visited are hints: they steer thieves, and no entry depends on them.
   */

  private static final int BUFFER = 256;

  private static final VarHandle ADDED = Fields.handle(MethodHandles.lookup(), "added", int.class);
  private static final VarHandle UNCLAIMED =
      Fields.handle(MethodHandles.lookup(), "unclaimed", int.class);
  private static final VarHandle CURRENT_KEY =
      Fields.handle(MethodHandles.lookup(), "currentKey", long.class);

  private final Cutoff cutoff;

  @GuardedBy("this")
  private final BatchLimit limit;

  private final Entries buffer;

  @GuardedBy("this")
  private final QuickHeap heap;

  final Entries batch;

  private volatile int added;
  private volatile int flushed;
  private volatile int unclaimed;

  /** About the key that the owner has got to; the greatest long if it has nothing. */
  private volatile long currentKey = Long.MAX_VALUE;

  private volatile boolean heapHasEntries;
  private volatile boolean visited;

  /** The cutoff that the heap was last swept for, and how many entries have left it since. */
  @GuardedBy("this")
  private long sweptAbove = Long.MAX_VALUE;

  @GuardedBy("this")
  private long takenSinceSweep;

  /**
   * HotSpot puts longs first, so these part the counts from the lock and the key that others read.
   */
  @SuppressWarnings({"UnusedVariable", "MultiVariableDeclaration"})
  private long pad0, pad1, pad2, pad3, pad4, pad5, pad6, pad7, pad8, pad9, padA, padB, padC, padD;

  Backlog(Cutoff cutoff, int batchSize, boolean holdsObjects) {
    this.cutoff = cutoff;
    this.limit = new BatchLimit(batchSize);
    this.buffer = new Entries(BUFFER, holdsObjects);
    this.heap = new QuickHeap(holdsObjects);
    this.batch = new Entries(limit.capacity(), holdsObjects);
  }

  /** For the owner. If it throws, nothing has changed. */
  void add(long key, long number, @Nullable Object object) {
    int position = added;
    if (position == BUFFER) {
      // Only this branch needs the check: the rest takes effect in its last call, or not at all.
      StackCheck.ensureRoom();
      flush();
      position = 0;
    }
    buffer.set(position, key, number, object);
    // Release: a thief that reads the count must see the entry, and all that the task did before.
    ADDED.setRelease(this, position + 1);
  }

  /** For the owner. Returns the position in the batch to run next, or a negative number. */
  int claim() {
    return (int) UNCLAIMED.getAndAdd(this, -1) - 1;
  }

  /** For the owner, once its batch is used up. Returns the size of the next, from its own heap. */
  int refill() {
    lock();
    try {
      emptyBuffer();
      limit.beforeRefill(heap);
      int count = takeInto(batch);
      limit.afterRefill(heap);
      CURRENT_KEY.setOpaque(this, count == 0 ? Long.MAX_VALUE : batch.key(0));
      // Release: a thief that swaps the count out must see the batch.
      UNCLAIMED.setRelease(this, count);
      forgetVisit();
      return count;
    } finally {
      unlock();
    }
  }

  /**
   * For the owner, once its batch is used up. Returns the size of the next, from the victim; 0 if
   * that has nothing to give, or this backlog has smaller keys.
   */
  int stealFrom(Backlog victim) {
    long front = flush();
    int count = victim.currentKey > front ? 0 : victim.giveTo(batch);
    if (count > 0) {
      CURRENT_KEY.setOpaque(this, Math.min(front, batch.key(0)));
      UNCLAIMED.setRelease(this, count);
      forgetVisit();
    }
    return count;
  }

  long currentKey() {
    return currentKey;
  }

  /** For a thief. Returns whether a steal looks worth trying; asking may count as a visit. */
  boolean offersWork() {
    if (heapHasEntries) {
      return true;
    } else if (unclaimed <= 0 && added == flushed) {
      return false;
    } else if (visited) {
      return true;
    }
    visited = true;
    return false;
  }

  private int giveTo(Entries thiefsBatch) {
    // Waiting matters: if the holder has lost its core, running on ahead of it would be waste.
    lock();
    try {
      if (!visited) {
        visited = true;
        return takeInto(thiefsBatch);
      }
      int end = added;
      heap.addAll(buffer, flushed, end);
      flushed = end;
      heap.addAll(batch, 0, Math.max(0, (int) UNCLAIMED.getAndSet(this, 0)));
      int count = takeInto(thiefsBatch);
      CURRENT_KEY.setOpaque(this, heap.front());
      return count;
    } finally {
      unlock();
    }
  }

  /** For the owner. Shows thieves the buffer, and returns a key that no entry there is below. */
  long flush() {
    lock();
    try {
      emptyBuffer();
      publishQuickHeapState();
      CURRENT_KEY.setOpaque(this, Math.min(currentKey, heap.front()));
      return heap.front();
    } finally {
      unlock();
    }
  }

  /** Lets go of all entries, once every worker has ended. It allocates nothing. */
  @SuppressWarnings("GuardedBy") // No other thread is left.
  void release() {
    buffer.removeObjects();
    batch.removeObjects();
    heap.release();
  }

  @GuardedBy("this")
  private void emptyBuffer() {
    heap.addAll(buffer, flushed, added);
    ADDED.setRelease(this, 0);
    if (flushed != 0) {
      flushed = 0;
    }
  }

  @GuardedBy("this")
  private int takeInto(Entries target) {
    long lastWanted = cutoff.lastWanted();
    // A sweep reads the whole heap, so it waits until takes have paid for it, or nothing is wanted.
    if (heap.front() > lastWanted || (lastWanted < sweptAbove && takenSinceSweep > heap.size())) {
      heap.dropAbove(lastWanted);
      sweptAbove = lastWanted;
      takenSinceSweep = 0;
    }
    int count = heap.take(target, limit.sizeFor(heap));
    takenSinceSweep += count;
    publishQuickHeapState();
    return count;
  }

  // These two seldom change, and testing first saves the fence of a volatile store.

  @GuardedBy("this")
  private void publishQuickHeapState() {
    if (heapHasEntries != (heap.size() > 0)) {
      heapHasEntries = heap.size() > 0;
    }
  }

  private void forgetVisit() {
    if (visited) {
      visited = false;
    }
  }
}
