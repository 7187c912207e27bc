package io.concurrentpq.benchmarks;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.ThreadParams;

/** Timeouts that do not fire, while {@code size} are pending at delays of one to ten minutes. */
public class Timeouts extends Defaults {
  private static final Timer.Action NEVER_RUN = Thread::onSpinWait;

  @Param({"scheduler", "jdk-scheduler", "netty-wheel"})
  public String queue;

  @Param({"1000", "1000000"})
  public int size;

  private Timer timer;
  private Object[] pending;

  @Setup
  public void fill() {
    timer = Timer.create(queue);
    pending = new Object[size];
    // In order of time, the only one in which Threadly can be filled in under a minute.
    long[] delays = new SplittableRandom(1).longs(size, seconds(60), seconds(600)).toArray();
    if (queue.equals("threadly")) {
      Arrays.sort(delays);
    }
    for (int i = 0; i < size; i++) {
      pending[i] = timer.schedule(NEVER_RUN, delays[i]);
    }
    System.gc();
  }

  @TearDown
  public void stop() {
    timer.stop();
  }

  @Benchmark
  public void cancelAndSchedule(Client client) {
    int which = client.pick();
    timer.cancel(pending[which]);
    pending[which] = timer.schedule(NEVER_RUN, client.delay());
  }

  @Benchmark
  public void reschedule(Client client) {
    int which = client.pick();
    Object moved = timer.reschedule(pending[which], NEVER_RUN, client.delay());
    if (moved != pending[which]) {
      pending[which] = moved;
    }
  }

  /** A server's usual case: one fixed delay, and each timeout cancelled 64 requests later. */
  @Benchmark
  public void fixedDelay(Client client) {
    int which = client.requests++ % client.inFlight.length;
    if (client.inFlight[which] != null) {
      timer.cancel(client.inFlight[which]);
    }
    client.inFlight[which] = timer.schedule(NEVER_RUN, seconds(30));
  }

  private static long seconds(int count) {
    return SECONDS.toNanos(count);
  }

  /** One thread, and its part of the timeouts. */
  @State(Scope.Thread)
  public static class Client {
    private final Object[] inFlight = new Object[64];
    private SplittableRandom random;
    private int first;
    private int count;
    private int requests;

    @Setup
    public void divide(Timeouts all, ThreadParams thread) {
      random = new SplittableRandom(thread.getThreadIndex());
      count = all.size / thread.getThreadCount();
      first = count * thread.getThreadIndex();
    }

    int pick() {
      return first + random.nextInt(count);
    }

    long delay() {
      return random.nextLong(seconds(60), seconds(600));
    }
  }
}
