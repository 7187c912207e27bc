package io.concurrentpq.partition.internal.directory;

/** What the directory notes on a leaf. */
public abstract class LeafHeader {
  /** Its number in the {@link LeafTable}, once it has been added. */
  public int id = -1;

  /** Whether it is in the {@link LeafIndex}, unlike the front and the buffers. */
  public boolean ranked;
}
