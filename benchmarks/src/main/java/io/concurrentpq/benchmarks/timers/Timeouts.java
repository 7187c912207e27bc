package io.concurrentpq.benchmarks.timers;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.MINUTES;
import static java.util.concurrent.TimeUnit.SECONDS;

import io.concurrentpq.benchmarks.Defaults;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.infra.ThreadParams;

/** Cancels one timeout and sets another, while {@code size} are pending. */
public class Timeouts extends Defaults {
  private static final Timer.Action NOTHING = Thread::onSpinWait;
  private static final int IN_FLIGHT = 64;

  @Param({"scheduler", "jdk-scheduler", "netty-wheel"})
  public String queue;

  @Param({"1000", "1000000"})
  public int size;

  private final AtomicReferenceArray<Object[]> handedOver = new AtomicReferenceArray<>(1);
  private Timer timer;
  private Object[] pending;
  private long shortest;
  private long longest;

  @Setup
  public void fill(BenchmarkParams params) {
    boolean near = params.getBenchmark().endsWith(".near");
    shortest = near ? MILLISECONDS.toNanos(500) : MINUTES.toNanos(1);
    longest = 10 * shortest;
    timer = Timer.create(queue);
    pending = new Object[size];
    long[] delays = new SplittableRandom(1).longs(size, shortest, longest).toArray();
    Arrays.setAll(pending, i -> timer.schedule(NOTHING, delays[i]));
    System.gc();
  }

  @TearDown
  public void stop() {
    timer.stop();
  }

  /** A server's usual case: one fixed delay, and each timeout cancelled 64 requests later. */
  @Benchmark
  public void soon(Client client) {
    int which = client.next(IN_FLIGHT);
    if (client.inFlight[which] != null) {
      timer.cancel(client.inFlight[which]);
    }
    client.inFlight[which] = timer.schedule(NOTHING, SECONDS.toNanos(30));
  }

  /** Replaces the oldest, at delays of one to ten minutes. */
  @Benchmark
  public void oldest(Client client) {
    replace(client.first + client.next(client.count), client);
  }

  /** Replaces any, at those delays. */
  @Benchmark
  public void random(Client client) {
    replace(client.any(), client);
  }

  /** Replaces any, at delays of 0.5 to 5 s, so that many come due. */
  @Benchmark
  @Warmup(iterations = 4, time = 1)
  public void near(Client client) {
    replace(client.any(), client);
  }

  /** Moves any to ten minutes from now, as a message does to an idle timeout. */
  @Benchmark
  public void postpone(Client client) {
    int which = client.any();
    Object moved = timer.reschedule(pending[which], NOTHING, longest);
    if (moved != pending[which]) {
      pending[which] = moved;
    }
  }

  /** Sets a batch, and swaps it for the last one, which it cancels: mostly another thread's. */
  @Benchmark
  @OperationsPerInvocation(IN_FLIGHT)
  public void handedOver(Client client) {
    Object[] own = client.inFlight;
    Arrays.setAll(own, i -> timer.schedule(NOTHING, SECONDS.toNanos(30)));
    Object[] other = handedOver.getAndSet(0, own);
    for (int i = 0; other != null && i < IN_FLIGHT; i++) {
      timer.cancel(other[i]);
    }
    client.inFlight = other == null ? new Object[IN_FLIGHT] : other;
  }

  private void replace(int which, Client client) {
    timer.cancel(pending[which]);
    pending[which] = timer.schedule(NOTHING, client.random.nextLong(shortest, longest));
  }

  /** One thread, and its part of the timeouts. */
  @State(Scope.Thread)
  public static class Client {
    private Object[] inFlight = new Object[IN_FLIGHT];
    private SplittableRandom random;
    private int first;
    private int count;
    private int turn;

    @Setup
    public void divide(Timeouts all, ThreadParams thread) {
      random = new SplittableRandom(thread.getThreadIndex());
      count = all.size / thread.getThreadCount();
      first = count * thread.getThreadIndex();
    }

    int any() {
      return first + random.nextInt(count);
    }

    int next(int places) {
      turn = turn + 1 < places ? turn + 1 : 0;
      return turn;
    }
  }
}
