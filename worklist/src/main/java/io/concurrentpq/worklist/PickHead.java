package io.concurrentpq.worklist;

import io.concurrentpq.Entry;
import io.concurrentpq.internal.ThreadCells;
import io.concurrentpq.internal.WordLock;
import org.jspecify.annotations.Nullable;

/**
 * One worker's PickHead unit, guarded by its lock. A phase is one global scan of the published
 * heads, {@value #REUSES} picks from that snapshot, and {@value #LOCAL_PICKS} from the worker's own
 * shard.
 */
final class PickHead<V> extends WordLock {
  static final int REUSES = 4;
  static final int LOCAL_PICKS = 4;
  static final int PHASE = 1 + REUSES + LOCAL_PICKS;

  final Relaxation relaxation;
  private final Shards<V> shards;
  private final int home;

  /** The snapshot: the best heads not yet picked, ascending. */
  private long[] keys = new long[0];

  private int[] owners = new int[0];
  private int candidates;
  private int step;

  PickHead(Shards<V> shards, int home) {
    this.shards = shards;
    this.home = home;
    this.relaxation = new Relaxation(shards.count());
  }

  /** Makes the phase's next pick. Returns null if that head was gone, changed or locked. */
  @Nullable Entry<V> pick(ThreadCells cells) {
    int now = step;
    step = (step + 1) % PHASE;
    relaxation.tick();
    if (now > REUSES) {
      return shards.get(home).isEmpty() ? null : shards.get(home).tryTake(Long.MAX_VALUE);
    }
    if (now == 0) {
      scan();
    }
    if (candidates == 0) {
      return null;
    }
    Entry<V> entry =
        takeCandidate(cells.random(cells.mine(), Math.min(relaxation.count(), candidates)));
    if (now == 0) {
      // Only a fresh snapshot says anything about contention.
      relaxation.recordGlobalPick(entry == null);
    }
    return entry;
  }

  private void scan() {
    int wanted = relaxation.count() + REUSES;
    if (keys.length < wanted) {
      owners = new int[wanted];
      keys = new long[wanted];
    }
    candidates = 0;
    for (int shard = 0; shard < shards.count(); shard++) {
      if (shards.get(shard).isEmpty()) {
        continue;
      }
      long key = shards.get(shard).minKey;
      if (candidates < wanted || key < keys[wanted - 1]) {
        int hole = candidates < wanted ? candidates++ : wanted - 1;
        for (; hole > 0 && keys[hole - 1] > key; hole--) {
          keys[hole] = keys[hole - 1];
          owners[hole] = owners[hole - 1];
        }
        keys[hole] = key;
        owners[hole] = shard;
      }
    }
  }

  private @Nullable Entry<V> takeCandidate(int rank) {
    long key = keys[rank];
    int shard = owners[rank];
    candidates--;
    System.arraycopy(keys, rank + 1, keys, rank, candidates - rank);
    System.arraycopy(owners, rank + 1, owners, rank, candidates - rank);
    // The hardware's UpdateHead fails like this when another core got to the head first.
    return shards.get(shard).tryTake(key);
  }
}
