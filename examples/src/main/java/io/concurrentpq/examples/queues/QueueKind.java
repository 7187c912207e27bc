package io.concurrentpq.examples.queues;

import io.concurrentpq.ConcurrentPQ;
import io.concurrentpq.bgpq.BatchedHeap;
import io.concurrentpq.bgpq.Insertion;
import io.concurrentpq.champ.ChampHeap;
import io.concurrentpq.champ.HuntHeap;
import io.concurrentpq.partition.PartitionHeap;
import io.concurrentpq.skiplist.LindenJonssonQueue;
import io.concurrentpq.skiplist.LotanShavitQueue;
import io.concurrentpq.skiplist.SprayList;
import io.concurrentpq.worklist.MultiQueue;
import io.concurrentpq.worklist.SnugQueue;
import java.util.Arrays;
import java.util.Locale;

/** The choices of {@code --queue}. */
public enum QueueKind {
  BGPQ,
  BGPQ_BOTTOM_UP,
  PARTITION,
  CHAMP,
  HUNT,
  LINDEN_JONSSON,
  LOTAN_SHAVIT,
  SPRAYLIST,
  MULTIQUEUE,
  SNUG,
  STEALING,
  JDK;

  public static QueueKind named(String name) {
    for (QueueKind kind : values()) {
      if (kind.toString().equalsIgnoreCase(name)) {
        return kind;
      }
    }
    throw new IllegalArgumentException(
        "unknown queue '" + name + "'; choose from " + Arrays.toString(values()));
  }

  /** Returns whether this is a queue that workers share. In a stealing loop each has its own. */
  public boolean isShared() {
    return this != STEALING;
  }

  /** Returns an empty shared queue that suits this many threads. */
  public <V> ConcurrentPQ<V> create(int threads) {
    return switch (this) {
      case BGPQ -> BatchedHeap.create();
      case BGPQ_BOTTOM_UP -> BatchedHeap.builder().insertion(Insertion.BOTTOM_UP).build();
      case PARTITION -> PartitionHeap.create();
      case CHAMP -> ChampHeap.create();
      case HUNT -> HuntHeap.create();
      case LINDEN_JONSSON -> LindenJonssonQueue.create();
      case LOTAN_SHAVIT -> LotanShavitQueue.create();
      case SPRAYLIST -> SprayList.builder().threads(threads).build();
      case MULTIQUEUE -> MultiQueue.builder().threads(threads).build();
      case SNUG -> SnugQueue.builder().threads(threads).build();
      case STEALING -> throw new IllegalArgumentException("the stealing loops share no queue");
      case JDK -> new JdkQueue<>();
    };
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
