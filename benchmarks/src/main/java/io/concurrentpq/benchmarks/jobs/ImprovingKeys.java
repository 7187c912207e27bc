package io.concurrentpq.benchmarks.jobs;

import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.ThreadParams;

/** One thread's share of a stream of keys that slowly improve, so that offers keep getting in. */
@State(Scope.Thread)
@AuxCounters(AuxCounters.Type.EVENTS)
public class ImprovingKeys {
  private static final int TURN = 256;
  private static final AtomicLong OFFERED = new AtomicLong();

  public long offers;
  public long accepted;

  private SplittableRandom random = new SplittableRandom(-1);
  private long position;

  @Setup
  public void seed(ThreadParams thread) {
    random = new SplittableRandom(thread.getThreadIndex());
  }

  int below(int bound) {
    return random.nextInt(bound);
  }

  /** The spread is counted in offers. */
  long nextKey(long spread) {
    position = position % TURN == 0 ? OFFERED.getAndAdd(TURN) + 1 : position + 1;
    offers++;
    return random.nextLong(spread << 10) - (position << 10);
  }
}
