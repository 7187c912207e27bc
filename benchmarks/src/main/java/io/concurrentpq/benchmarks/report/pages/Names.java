package io.concurrentpq.benchmarks.report.pages;

import java.util.Locale;

/** What a reader knows the queues and the key patterns as. */
final class Names {

  private Names() {}

  static String of(String queue) {
    return switch (queue.toLowerCase(Locale.ROOT).replace('_', '-')) {
      case "blocking-keyed" -> "Keyed BlockingPQ";
      case "blocking-keyed-fifo" -> "Keyed BlockingPQ, FIFO ties";
      case "blocking-comparator" -> "Comparator BlockingPQ";
      case "partition" -> "PartitionHeap";
      case "bgpq" -> "BatchedHeap, vectors";
      case "bgpq-scalar" -> "BatchedHeap, scalar";
      case "bgpq-long" -> "LongBatchedHeap, vectors";
      case "bgpq-long-scalar" -> "LongBatchedHeap, scalar";
      case "onetbb" -> "oneTBB";
      case "arrays-sort" -> "Arrays.sort";
      case "champ" -> "ChampHeap";
      case "hunt" -> "HuntHeap";
      case "linden-jonsson" -> "LindenJonssonQueue";
      case "lotan-shavit" -> "LotanShavitQueue";
      case "spraylist" -> "SprayList";
      case "multiqueue" -> "MultiQueue";
      case "multiqueue-unsticky" -> "MultiQueue, not sticky";
      case "snug" -> "SnugQueue";
      case "stealing" -> "Stealing loop";
      case "one-thread" -> "One thread, 4-ary heap";
      case "jgrapht" -> "JGraphT's delta-stepping";
      case "broker" -> "BrokerQueue";
      case "scheduler" -> "PriorityScheduler";
      case "executor" -> "PriorityExecutor";
      case "jdk-pool-on-pbq" -> "ThreadPoolExecutor on PBQ";
      case "jdk-fixed-pool" -> "Fixed pool, no priorities";
      case "fork-join" -> "ForkJoinPool";
      case "delay-keyed" -> "DelayPQ.dueAt";
      case "delay-delayed" -> "new DelayPQ";
      case "pbq", "jdk" -> "PriorityBlockingQueue";
      case "jdk-scheduler" -> "ScheduledThreadPoolExecutor";
      case "jdk-delay" -> "DelayQueue";
      case "array-blocking" -> "ArrayBlockingQueue";
      case "skiplist-set" -> "ConcurrentSkipListSet";
      case "treeset-locked" -> "TreeSet and HashMap, locked";
      case "guava-locked" -> "Guava's MinMaxPriorityQueue, locked";
      case "fastutil-locked" -> "fastutil's heap, locked";
      case "fastutil-unlocked" -> "fastutil's heap, no lock";
      case "jheaps-locked", "jheaps-4ary" -> "JHeaps' 4-ary heap, locked";
      case "netty-wheel" -> "Netty's HashedWheelTimer";
      case "fair" -> "FairExecutor";
      case "fifo" -> "The JDK's fixed pool";
      case "threadly" -> "Threadly's KeyDistributedExecutor";
      case "guava" -> "Guava's sequential executors";
      case "priority-semaphore" -> "PrioritySemaphore";
      case "fair-semaphore" -> "Fair Semaphore";
      case "unfair-semaphore" -> "Unfair Semaphore";
      case "bulkhead" -> "Resilience4j's bulkhead";
      default -> throw new IllegalArgumentException("unknown queue: " + queue);
    };
  }

  static String of(Enum<?> pattern) {
    return pattern.name().toLowerCase(Locale.ROOT).replace('_', ' ');
  }
}
