package io.concurrentpq.benchmarks.timers;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import io.concurrentpq.benchmarks.Defaults;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.LockSupport;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/** Timers that do fire. */
@BenchmarkMode(Mode.SingleShotTime)
@Warmup(iterations = 2)
public class Firing extends Defaults {
  private static final int TASKS = 1_000_000;
  private static final long SPREAD = MILLISECONDS.toNanos(200);

  @Param({"scheduler", "jdk-scheduler"})
  public String queue;

  private final SplittableRandom random = new SplittableRandom(1);
  private Timer timer;

  @Setup
  public void start() {
    timer = Timer.create(queue);
  }

  @TearDown
  public void stop() {
    timer.stop();
  }

  /** A million tasks that have fallen due, at varied times, while the thread was busy. */
  @State(Scope.Thread)
  public static class Backlog {
    private final Semaphore gate = new Semaphore(0);
    private CountDownLatch left;

    @Setup(Level.Iteration)
    public void pileUp(Firing firing) throws InterruptedException {
      left = new CountDownLatch(TASKS);
      Timer.Action task = left::countDown;
      firing.timer.schedule(gate::acquireUninterruptibly, 0);
      for (int i = 0; i < TASKS; i++) {
        firing.timer.schedule(task, firing.random.nextLong(SPREAD));
      }
      Thread.sleep(SPREAD / 1_000_000);
    }
  }

  /** Warms the scheduler, and may keep a thread replacing timeouts among a million. */
  @State(Scope.Thread)
  public static class Surroundings {
    private static final int WARMING_TIMERS = 300_000;
    private static final int REPLACED_EACH_MILLISECOND = 100;

    @Param("false")
    public boolean cancelling;

    private volatile boolean over;

    @Setup
    public void start(Firing firing) throws InterruptedException {
      CountDownLatch left = new CountDownLatch(WARMING_TIMERS);
      for (int i = 0; i < WARMING_TIMERS; i++) {
        firing.timer.schedule(left::countDown, firing.random.nextLong(SPREAD));
      }
      left.await();
      if (cancelling) {
        Object[] pending = new Object[TASKS];
        Arrays.setAll(pending, i -> timeout(firing.timer, firing.random));
        System.gc();
        new Thread(() -> replace(firing.timer, pending)).start();
      }
    }

    @TearDown
    public void stop() {
      over = true;
    }

    private void replace(Timer timer, Object[] pending) {
      SplittableRandom random = new SplittableRandom(2);
      for (int turn = 0; !over; turn++) {
        int which = random.nextInt(pending.length);
        timer.cancel(pending[which]);
        pending[which] = timeout(timer, random);
        if (turn % REPLACED_EACH_MILLISECOND == 0) {
          LockSupport.parkNanos(MILLISECONDS.toNanos(1));
        }
      }
    }

    private static Object timeout(Timer timer, SplittableRandom random) {
      return timer.schedule(Thread::onSpinWait, SECONDS.toNanos(random.nextInt(60, 600)));
    }
  }

  /** How late the timers of one iteration were. */
  @State(Scope.Thread)
  @AuxCounters(AuxCounters.Type.EVENTS)
  public static class Lateness {
    public long percentile99;
  }

  @Benchmark
  @Warmup(iterations = 3)
  @Measurement(iterations = 6)
  public void backlog(Backlog backlog) throws InterruptedException {
    backlog.gate.release();
    backlog.left.await();
  }

  /** A scheduler's whole life, with ten timers that are never due. */
  @Benchmark
  @BenchmarkMode(Mode.Throughput)
  @Warmup(iterations = 4, time = 1)
  @Measurement(iterations = 3, time = 300, timeUnit = MILLISECONDS)
  public void createAndStop() {
    Timer brief = Timer.create(queue);
    for (int i = 1; i <= 10; i++) {
      brief.schedule(Thread::onSpinWait, SECONDS.toNanos(60L * i));
    }
    brief.stop();
  }

  /** A million tasks with no delay, from submission to the last one's end. */
  @Benchmark
  public void zeroDelays() throws InterruptedException {
    CountDownLatch left = new CountDownLatch(TASKS);
    Timer.Action task = left::countDown;
    for (int i = 0; i < TASKS; i++) {
      timer.schedule(task, 0);
    }
    left.await();
  }

  /** For a second, sets ten timers each millisecond, at delays of up to 50. */
  @Benchmark
  @Warmup(iterations = 1)
  @Measurement(iterations = 5)
  public void lateness(Lateness result, Surroundings surroundings) throws InterruptedException {
    long[] late = new long[10_000];
    CountDownLatch left = new CountDownLatch(late.length);
    long start = System.nanoTime();
    for (int i = 0; i < late.length; i++) {
      LockSupport.parkNanos(start + MILLISECONDS.toNanos(i / 10) - System.nanoTime());
      int which = i;
      long delay = random.nextLong(MILLISECONDS.toNanos(50));
      long due = System.nanoTime() + delay;
      timer.schedule(
          () -> {
            late[which] = System.nanoTime() - due;
            left.countDown();
          },
          delay);
    }
    left.await();
    Arrays.sort(late);
    result.percentile99 = late[late.length * 99 / 100];
  }
}
