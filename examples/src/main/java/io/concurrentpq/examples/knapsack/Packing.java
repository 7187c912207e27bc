package io.concurrentpq.examples.knapsack;

import org.jspecify.annotations.Nullable;

/** A node of the search: the items before {@code level} are decided. */
final class Packing {

  /** The items taken, last first. Nodes share their tails. */
  record Taken(int item, @Nullable Taken earlier) {}

  final int level;
  final long room;
  final long value;
  final long bound;
  final @Nullable Taken taken;

  /** Set when another node of this level has at least as much value and room. */
  volatile boolean dominated;

  Packing(int level, long room, long value, long bound, @Nullable Taken taken) {
    this.level = level;
    this.room = room;
    this.value = value;
    this.bound = bound;
    this.taken = taken;
  }
}
