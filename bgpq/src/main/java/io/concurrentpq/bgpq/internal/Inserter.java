package io.concurrentpq.bgpq.internal;

/** A way to bring a full batch into the tree. */
interface Inserter {

  /** Does the part that needs the root lock, for a target that was just added. */
  void begin(Node target);

  /** Sorts the batch and stores it. Needs no root lock, and allocates nothing. */
  void finish(Node target, long[] batch, long[] scratch);

  /** Under the root lock, waits until a node can be taken without missing an entry in flight. */
  void awaitBatchesInFlight();
}
