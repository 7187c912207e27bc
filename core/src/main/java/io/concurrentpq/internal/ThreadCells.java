package io.concurrentpq.internal;

import java.util.concurrent.ForkJoinWorkerThread;
import java.util.concurrent.atomic.AtomicLongArray;

/**
 * A few words of state for each thread, without a {@code ThreadLocal}. A thread's cell follows from
 * its identity, and each cell has its own cache lines. Threads may share a cell, so what it holds
 * is either a hint or changed atomically.
 *
 * <p>Random numbers depend only on the cell and its history, which makes a simulation repeatable.
 */
public final class ThreadCells {

  /** The most threads that a queue can be tuned for. Any number may use it. */
  public static final int MAX_THREADS = 4096;

  /** Longs in the 128 bytes that processors fetch together. */
  public static final int STRIDE = 16;

  private static final long GOLDEN_RATIO = 0x9e3779b97f4a7c15L;

  private final AtomicLongArray words;
  private final int mask;

  public ThreadCells(int threads) {
    mask = Integer.highestOneBit(4 * threads - 1) * 2 - 1;
    // A spare stride in front keeps the first cell off the line of the array's length.
    words = new AtomicLongArray((mask + 2) * STRIDE);
  }

  public static int defaultThreads() {
    return Math.min(Runtime.getRuntime().availableProcessors(), MAX_THREADS);
  }

  /**
   * Returns a number that stays the same for the calling thread, and that few others share. Ids
   * spread best, but a subclass may have overridden the method that tells them.
   */
  @SuppressWarnings("deprecation") // threadId() is newer than Java 17
  public static int threadHash() {
    Thread thread = Thread.currentThread();
    if (thread.getClass() == Thread.class || thread.getClass() == ForkJoinWorkerThread.class) {
      return (int) thread.getId();
    }
    return thread instanceof Simulating simulating
        ? simulating.simulatedHash()
        : System.identityHashCode(thread);
  }

  /**
   * A thread that stands for many in turn, so that a simulation can have more workers than cores.
   */
  public interface Simulating {
    int simulatedHash();
  }

  /** Returns the calling thread's cell. Its word 0 is taken; words from 1 are the caller's. */
  public int mine() {
    return ((threadHash() & mask) + 1) * STRIDE;
  }

  public long get(int cell, int word) {
    return words.getOpaque(cell + word);
  }

  public void set(int cell, int word, long value) {
    words.setOpaque(cell + word, value);
  }

  public void add(int cell, int word, long delta) {
    words.getAndAdd(cell + word, delta);
  }

  public long sum(int word) {
    long sum = 0;
    for (int cell = STRIDE; cell < words.length(); cell += STRIDE) {
      sum += words.get(cell + word);
    }
    return sum;
  }

  /** Returns 32 random bits: a Weyl sequence through a multiply-and-shift mixer. */
  public int random(int cell) {
    long state = get(cell, 0) + GOLDEN_RATIO;
    set(cell, 0, state);
    long bits = state ^ ((long) cell << 40);
    bits = (bits ^ (bits >>> 32)) * GOLDEN_RATIO;
    bits = (bits ^ (bits >>> 29)) * GOLDEN_RATIO;
    return (int) (bits >>> 32);
  }

  /** Returns a random number from 0 to {@code bound - 1}. */
  public int random(int cell, int bound) {
    return (int) ((Integer.toUnsignedLong(random(cell)) * bound) >>> 32);
  }
}
