package io.concurrentpq.internal;

import java.util.concurrent.ForkJoinWorkerThread;
import java.util.concurrent.atomic.AtomicLongArray;

/**
 * A few words of state for each thread, without a {@code ThreadLocal}. A thread's seat follows from
 * its identity, and each seat has its own cache lines. Threads may share a seat, so what it holds
 * is either a hint or changed atomically.
 *
 * <p>Random numbers depend only on the seat and its history, which makes a simulation repeatable.
 */
public final class Seats {

  /** The most threads that a queue can be tuned for. Any number may use it. */
  public static final int MAX_THREADS = 4096;

  /** Longs in the 128 bytes that processors fetch together. */
  public static final int STRIDE = 16;

  private static final long GOLDEN_RATIO = 0x9e3779b97f4a7c15L;

  private final AtomicLongArray words;
  private final int mask;

  public Seats(int threads) {
    mask = Integer.highestOneBit(4 * threads - 1) * 2 - 1;
    // A spare stride in front keeps the first seat off the line of the array's length.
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
    return thread instanceof Player player ? player.role() : System.identityHashCode(thread);
  }

  /** A thread that plays many in turn, so that a simulation can have more workers than cores. */
  public interface Player {
    int role();
  }

  /** Returns the calling thread's seat. Its word 0 is taken; words from 1 are the caller's. */
  public int mine() {
    return ((threadHash() & mask) + 1) * STRIDE;
  }

  public long get(int seat, int word) {
    return words.getOpaque(seat + word);
  }

  public void set(int seat, int word, long value) {
    words.setOpaque(seat + word, value);
  }

  public void add(int seat, int word, long delta) {
    words.getAndAdd(seat + word, delta);
  }

  public long sum(int word) {
    long sum = 0;
    for (int seat = STRIDE; seat < words.length(); seat += STRIDE) {
      sum += words.get(seat + word);
    }
    return sum;
  }

  /** Returns 32 random bits: a Weyl sequence through a multiply-and-shift mixer. */
  public int random(int seat) {
    long state = get(seat, 0) + GOLDEN_RATIO;
    set(seat, 0, state);
    long bits = state ^ ((long) seat << 40);
    bits = (bits ^ (bits >>> 32)) * GOLDEN_RATIO;
    bits = (bits ^ (bits >>> 29)) * GOLDEN_RATIO;
    return (int) (bits >>> 32);
  }

  /** Returns a random number from 0 to {@code bound - 1}. */
  public int random(int seat, int bound) {
    return (int) ((Integer.toUnsignedLong(random(seat)) * bound) >>> 32);
  }
}
