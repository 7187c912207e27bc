package io.concurrentpq.benchmarks.searches;

import io.concurrentpq.Entry;
import io.concurrentpq.worklist.MultiQueue;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A MultiQueue, watched for which sub-queue each call changes. The count of lines errs in its
 * favour: only a call on a sub-queue that another worker changed last counts, and reads never do.
 */
final class SimulatedMultiQueue implements LockStep.Structure {

  /** The lock, the sub-queue's fields, and one line each of its keys and its values. */
  private static final int LINES_PER_HANDOVER = 4;

  private static final VarHandle SHARDS = field("ShardedQueue", "shards");
  private static final VarHandle SHARD_ARRAY = field("Shards", "shards");
  private static final VarHandle SIZE = field("Shard", "size");

  private final MultiQueue<LockStep.Entry> queue;
  private final Object[] shards;
  private final int[] sizes;
  private final int[] lastWriter;
  private long handovers;

  SimulatedMultiQueue(int workers, boolean sticky) {
    MultiQueue.Builder builder = MultiQueue.builder().threads(workers);
    queue = (sticky ? builder : builder.stickiness(1)).build();
    shards = (Object[]) SHARD_ARRAY.get(SHARDS.get(queue));
    sizes = new int[shards.length];
    lastWriter = new int[shards.length];
    Arrays.fill(lastWriter, -1);
  }

  @Override
  public void add(LockStep.Entry entry) {
    queue.insert(entry.key(), entry);
    noteChange(entry.adder());
  }

  @Override
  public LockStep.@Nullable Entry take(int worker) {
    Entry<LockStep.Entry> entry = queue.deleteMin();
    if (entry == null) {
      return null;
    }
    noteChange(worker);
    return entry.value();
  }

  @Override
  public long sharedLinesWritten() {
    return LINES_PER_HANDOVER * handovers;
  }

  private void noteChange(int worker) {
    int shard = 0;
    while ((int) SIZE.get(shards[shard]) == sizes[shard]) {
      shard++;
    }
    sizes[shard] = (int) SIZE.get(shards[shard]);
    handovers += lastWriter[shard] == worker ? 0 : 1;
    lastWriter[shard] = worker;
  }

  /** The queue has no hook for this, and should not pay for one. */
  private static VarHandle field(String owner, String name) {
    try {
      Class<?> type = Class.forName(MultiQueue.class.getPackageName() + "." + owner);
      return MethodHandles.privateLookupIn(type, MethodHandles.lookup())
          .unreflectVarHandle(type.getDeclaredField(name));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("no field " + name + " in " + owner, e);
    }
  }
}
