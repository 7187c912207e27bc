package io.concurrentpq.blocking;

import static java.util.concurrent.TimeUnit.MICROSECONDS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.MINUTES;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.contract.FullHeap;
import io.concurrentpq.contract.Overflow;
import io.concurrentpq.contract.Threads;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs out of stack at every depth of a call, and out of heap for good, in JVMs of their own. */
@Tag("own-jvm")
class ErrorsTest {
  private final Overflow overflow = new Overflow();
  private final SplittableRandom random = new SplittableRandom(1);
  private boolean shallow;

  // Results go to fields, as nothing may be called or allocated after the call itself.
  private Integer taken;
  private Ticket<Integer> ticket;
  private ScheduledTask<?> timer;
  private Future<?> future;
  private List<Runnable> returned;
  private boolean done;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "KEYED",
        "COMPARING_FIFO",
        "tracked",
        "timers",
        "waiters",
        "executor",
        "scheduler"
      })
  void aStackOverflowAtAnyDepthLosesNothingAndHangsNobody(String subject) {
    Overflow.inEveryMode(ErrorsTest.class, subject);
  }

  @ParameterizedTest
  @ValueSource(strings = {"pbq", "KEYED", "COMPARING", "timers", "waiters", "size"})
  void aHeapThatStaysFullLosesNothing(String subject) throws Exception {
    FullHeap.inSmallJvm(ErrorsTest.class, subject);
  }

  @ParameterizedTest
  @ValueSource(strings = {"executor", "scheduler", "runOn", "polls", "evicting"})
  void aPoolOutlivesAFullHeap(String subject) throws Exception {
    FullHeap.inSmallJvm(ErrorsTest.class, subject);
  }

  public static void main(String[] args) throws Exception {
    ErrorsTest probe = new ErrorsTest();
    if (args.length == 1 && args[0].equals("executor")) {
      executeWithFullHeap();
    } else if (args.length == 1 && args[0].equals("scheduler")) {
      scheduleWithFullHeap();
    } else if (args.length == 1 && args[0].equals("runOn")) {
      handOverWithFullHeap();
    } else if (args.length == 1 && args[0].equals("evicting")) {
      evictWithFullHeap();
    } else if (args.length == 1 && args[0].equals("polls")) {
      pollPoolsWithFullHeap();
    } else if (args.length == 1 && args[0].equals("waiters")) {
      wakeWithFullHeap();
    } else if (args.length == 1 && args[0].equals("size")) {
      countBehindAHolderWithFullHeap();
    } else if (args.length == 1) {
      useWithFullHeap(args[0]);
    } else {
      Overflow.onSmallStack(index -> probe.useWithFullStack(args[0], args[1].equals("warm")));
    }
    System.out.print("intact");
  }

  private static BlockingQueue<Integer> open(String subject) {
    return switch (subject) {
      case "pbq" -> new PriorityBlockingQueue<>();
      case "timers" ->
          DelayPQ.<Integer>dueAt(job -> job)
              .thenBy(job -> job / 100_000)
              .clock(() -> 1 << 30)
              .build();
      case "tracked" ->
          Kind.KEYED
              .builder(Integer::longValue)
              .distinctBy(job -> job)
              .maximumWeight(1 << 20, job -> 1)
              .build();
      default -> Kind.valueOf(subject).ofInts();
    };
  }

  private static void useWithFullHeap(String subject) {
    BlockingQueue<Integer> queue = open(subject);
    List<Integer> all = IntStream.range(0, 20_000).boxed().toList();
    all.forEach(i -> queue.add(i * 7919 % all.size()));
    Integer[] out = new Integer[60];
    int[] count = {0};
    FullHeap.during(
        out.length,
        call -> {
          out[count[0]] = queue.poll();
          count[0]++;
        });
    // Taking is how a program gets its memory back.
    assertTrue(subject.equals("timers") || count[0] > out.length / 2, count[0] + " takes");
    List<Integer> drained = new ArrayList<>(List.of(Arrays.copyOf(out, count[0])));
    Threads.run(1, index -> queue.drainTo(drained));
    assertEquals(all, drained);
  }

  private static void wakeWithFullHeap() throws Exception {
    BlockingPQ<Integer> queue = Kind.KEYED.ofInts();
    queue.add(queue.size());
    Integer zero = queue.poll();
    CompletableFuture<Integer> take = queue.takeAsync();
    // Not a FutureTask, whose own first completion would need memory.
    Thread taker = new Thread(() -> assertDoesNotThrow(queue::take));
    taker.start();
    Threads.await(() -> taker.getState() == Thread.State.WAITING);
    assertEquals(0, FullHeap.during(2, call -> queue.offer(zero)));
    taker.join();
    assertTrue(take.isDone() && queue.isEmpty());
  }

  /** Reading the size mostly takes no lock, so its other path is first run when it is needed. */
  private static void countBehindAHolderWithFullHeap() throws InterruptedException {
    BlockingPQ<Integer> queue = Kind.KEYED.ofInts();
    queue.add(queue.size());
    Thread reader = Thread.currentThread();
    Semaphore holding = new Semaphore(0);
    AtomicBoolean reading = new AtomicBoolean();
    BooleanSupplier readerWaits =
        () -> reading.get() && reader.getState() == Thread.State.TIMED_WAITING;
    // Loads what the holder needs later.
    assertTrue(!readerWaits.getAsBoolean() && reader.getState() == Thread.State.RUNNABLE);
    Predicate<Integer> holdUntilTheReaderWaits =
        job -> {
          holding.release();
          while (!readerWaits.getAsBoolean()) {
            Thread.onSpinWait();
          }
          return false;
        };
    Threads.daemon(() -> queue.removeIf(holdUntilTheReaderWaits)).start();
    holding.acquire();
    int[] size = {0};
    int failures =
        FullHeap.during(
            1,
            call -> {
              reading.set(true);
              size[0] = queue.size();
            });
    assertEquals(List.of(0, 1), List.of(failures, size[0]));
  }

  private static void executeWithFullHeap() throws InterruptedException {
    PriorityExecutor executor = PriorityExecutor.create(1);
    Semaphore gate = new Semaphore(0);
    AtomicInteger ran = new AtomicInteger();
    Runnable task = ran::incrementAndGet;
    executor.execute(gate::acquireUninterruptibly);
    Threads.await(gate::hasQueuedThreads);
    int[] accepted = {1000};
    IntStream.range(0, accepted[0]).forEach(i -> executor.execute(i, task));
    int failures =
        FullHeap.during(
            60,
            call -> {
              executor.execute(-call, task);
              accepted[0]++;
            });
    gate.release();
    executor.shutdown();
    assertTrue(executor.awaitTermination(1, MINUTES) && failures > 0);
    assertEquals(accepted[0], ran.get());
  }

  private static PriorityExecutor evictingWithoutThreads(int capacity, List<Runnable> evicted) {
    return PriorityExecutor.builder()
        .threadFactory(worker -> null)
        .queueCapacity(capacity)
        .evicting(evicted::add)
        .build();
  }

  /** Each call is given a little more memory, so that an eviction fails at each of its steps. */
  private static void evictWithFullHeap() {
    int capacity = 200;
    List<Runnable> evicted = new ArrayList<>(capacity);
    PriorityExecutor executor = evictingWithoutThreads(capacity, evicted);
    Runnable task = () -> {};
    List<Future<?>> futures = new ArrayList<>();
    IntStream.range(0, capacity).forEach(i -> futures.add(executor.submit(i, task)));
    Object[] spare = Stream.generate(() -> new byte[16]).limit(100).toArray();
    int[] accepted = {0};
    int failures =
        FullHeap.during(
            spare.length,
            call -> {
              spare[call] = null;
              executor.execute(-1, task);
              accepted[0]++;
            });
    assertTrue(failures > 0, "no call failed");
    executor.execute(-1, task);
    assertEquals(accepted[0] + 1, evicted.size());
    assertThrows(ExecutionException.class, ((Future<?>) evicted.get(accepted[0]))::get);
    List<Runnable> left = executor.shutdownNow();
    assertEquals(capacity, left.size());
    for (Future<?> future : futures) {
      assertEquals(future.isDone(), evicted.contains((Runnable) future));
      assertEquals(!future.isDone(), left.contains((Runnable) future));
    }
  }

  private static void scheduleWithFullHeap() throws InterruptedException {
    PriorityScheduler scheduler = new PriorityScheduler(1);
    AtomicInteger ran = new AtomicInteger();
    Runnable task = ran::incrementAndGet;
    // The worker waits while the heap fills, or it would free memory meanwhile.
    AtomicBoolean full = new AtomicBoolean();
    Runnable awaitFullHeap =
        () -> {
          while (!full.get()) {
            LockSupport.parkNanos(100_000);
          }
        };
    assertNull(assertDoesNotThrow(() -> scheduler.schedule(() -> {}, 5, MILLISECONDS).get()));
    scheduler.execute(awaitFullHeap);
    int[] accepted = {2000};
    for (int i = 0; i < accepted[0]; i++) {
      assertNotNull(scheduler.schedule(task, i / 4, MILLISECONDS));
    }
    Threads.await(() -> scheduler.getQueue().size() == accepted[0]);
    int failures =
        FullHeap.during(
            60,
            call -> {
              // The first call meets the full heap before the worker can free any of it.
              full.set(call > 0);
              accepted[0] += scheduler.schedule(task, call, MILLISECONDS) == null ? 0 : 1;
            });
    scheduler.shutdown();
    assertTrue(scheduler.awaitTermination(1, MINUTES) && failures > 0);
    assertEquals(accepted[0], ran.get());
  }

  /**
   * The tasks are all due and ranked, so that taking one needs less memory than handing it over.
   */
  private static void handOverWithFullHeap() throws InterruptedException {
    AtomicInteger allowed = new AtomicInteger(1);
    AtomicInteger ran = new AtomicInteger();
    Executor throttled =
        task -> {
          while (ran.get() >= allowed.get()) {
            LockSupport.parkNanos(100_000);
          }
          task.run();
        };
    PriorityScheduler scheduler = PriorityScheduler.builder().runOn(throttled).build();
    // The futures are kept, so that a task which ends frees no memory.
    List<Future<Integer>> futures =
        Stream.generate(() -> scheduler.submit(() -> ran.incrementAndGet() & 1))
            .limit(300)
            .toList();
    Threads.await(() -> ran.get() == 1);
    FullHeap.during(
        100,
        call -> {
          allowed.addAndGet(2);
          LockSupport.parkNanos(2_000_000);
        });
    allowed.set(Integer.MAX_VALUE);
    scheduler.shutdown();
    assertTrue(scheduler.awaitTermination(20, SECONDS));
    assertEquals(futures.size(), ran.get());
  }

  private void schedule(int steps) {
    AtomicLong now = new AtomicLong();
    PriorityScheduler scheduler =
        PriorityScheduler.builder().threadFactory(Threads::daemon).clock(now::get).build();
    Semaphore gate = new Semaphore(0);
    scheduler.execute(gate::acquireUninterruptibly);
    Threads.await(gate::hasQueuedThreads);
    List<ScheduledTask<?>> model = new ArrayList<>();
    Runnable nothing = () -> {};
    for (int step = 0; step < steps; step++) {
      Duration delay =
          Duration.ofNanos(
              random.nextInt(4) > 0 ? 1L << 32 : random.nextLong(1L << random.nextInt(18, 30)));
      int action = model.isEmpty() ? 0 : random.nextInt(2 * step < steps ? 6 : 14);
      ScheduledTask<?> some = action == 0 ? null : model.get(random.nextInt(model.size()));
      now.addAndGet(100_000);
      if (action < 4) {
        call(() -> timer = scheduler.schedule(0, nothing, delay));
        model.add(timer);
      } else if (action == 4) {
        call(() -> done = some.reschedule(delay));
        assertTrue(done);
      } else if (action == 5) {
        call(() -> timer = (ScheduledTask<?>) scheduler.getQueue().peek());
        assertEquals(Collections.min(model).getDelay(NANOSECONDS), timer.getDelay(NANOSECONDS));
      } else {
        call(() -> scheduler.remove((Runnable) some));
        model.remove(some);
      }
      assertEquals(model.size(), scheduler.getQueue().size());
    }
    takeFromABacklog(scheduler, now, model);
    assertEquals(Set.copyOf(model), Set.copyOf(scheduler.shutdownNow()));
    gate.release();
  }

  private void takeFromABacklog(
      PriorityScheduler scheduler, AtomicLong now, List<ScheduledTask<?>> model) {
    for (int i = 0; i < 40; i++) {
      now.addAndGet(10);
      model.add(
          scheduler.schedule(0, () -> {}, Duration.ofNanos(random.nextInt(7 << 20, 8 << 20))));
    }
    now.addAndGet(1 << 24);
    for (int i = 0; i < 40; i++) {
      BlockingQueue<Runnable> queue = scheduler.getQueue();
      boolean waits = i % 4 == 3;
      call(() -> timer = (ScheduledTask<?>) (waits ? takeDue(queue) : queue.poll()));
      assertEquals(Collections.min(model).getDelay(NANOSECONDS), timer.getDelay(NANOSECONDS));
      assertTrue(model.remove(timer));
      assertEquals(model.size(), scheduler.getQueue().size());
    }
  }

  private static Runnable takeDue(BlockingQueue<Runnable> queue) {
    try {
      return queue.take();
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  private static void pollPoolsWithFullHeap() {
    ThreadFactory none = worker -> null;
    PriorityExecutor executor = PriorityExecutor.create(1);
    executor.setThreadFactory(none);
    for (ThreadPoolExecutor pool : List.of(executor, new PriorityScheduler(1, none))) {
      BlockingQueue<Runnable> queue = pool.getQueue();
      IntStream.range(0, 1000).forEach(i -> pool.execute(() -> {}));
      // The first call links the lambdas, which would otherwise be all that fails.
      assertNotNull(queue.poll());
      int[] polled = {1};
      // If the JVM frees room for one poll late, each poll leaves enough for the next.
      int failures = 0;
      for (int round = 0; round < 4 && failures == 0; round++) {
        failures = FullHeap.during(200, call -> polled[0] += queue.poll() == null ? 0 : 1);
        assertEquals(1000 - polled[0], queue.size());
      }
      assertTrue(failures > 0);
    }
  }

  private void useWithFullStack(String subject, boolean warm) throws Exception {
    for (int round = warm ? 0 : 1; round < 2; round++) {
      shallow = round == 1;
      int steps = shallow ? 250 : 5_000;
      switch (subject) {
        case "waiters" -> wakeWaiters(steps / 3);
        case "executor" -> {
          execute(steps / 3);
          evict(shallow ? 20 : 200);
          cancelAndShutDown(shallow ? 8 : 30);
        }
        case "scheduler" -> schedule(shallow ? steps : steps / 2);
        default -> followModel(open(subject), steps, subject.equals("COMPARING_FIFO"));
      }
    }
    assertTrue(overflow.failures() > 100, overflow.failures() + " overflows");
  }

  private void call(Runnable call) {
    if (shallow) {
      overflow.untilItFits(0, call);
    } else {
      call.run();
    }
  }

  private void followModel(BlockingQueue<Integer> queue, int steps, boolean large) {
    TreeSet<Integer> model = new TreeSet<>();
    random.ints(0, 1 << 20).distinct().limit(large ? 16_380 : 600).forEach(model::add);
    queue.addAll(model);
    Integer named = null;
    for (int step = 0; step < steps; step++) {
      Integer fresh =
          random.ints(0, 1 << 20).filter(i -> !model.contains(i)).findFirst().orElseThrow();
      int action = random.nextInt(8);
      if (action < 2 && !model.isEmpty()) {
        call(() -> taken = queue.poll());
        assertEquals(model.pollFirst(), taken);
      } else if (action == 2) {
        call(
            () ->
                ticket =
                    queue instanceof DelayPQ<Integer> timers
                        ? timers.enqueue(fresh)
                        : ((BlockingPQ<Integer>) queue).enqueue(fresh));
        model.add(fresh);
        named = fresh;
      } else if (action < 5 && named != null) {
        call(() -> done = action == 3 ? ticket.cancel() : ticket.replace(fresh));
        assertEquals(model.remove(named), done);
        named = done && action == 4 && model.add(fresh) ? fresh : null;
      } else if (action == 5 && step % 8 == 0 && model.size() < 2000) {
        call(() -> queue.removeIf(job -> job % 64 == fresh % 64));
        model.removeIf(job -> job % 64 == fresh % 64);
      } else {
        call(() -> queue.offer(fresh));
        model.add(fresh);
      }
      assertEquals(model.size(), queue.size());
    }
    Threads.run(1, index -> assertEquals(List.copyOf(model), Kind.drain(queue)));
    assertTrue(!(queue instanceof BlockingPQ<?> ours) || ours.weight() == 0);
  }

  private void wakeWaiters(int rounds) throws Exception {
    BlockingPQ<Integer> queue = Kind.KEYED.ofInts(1);
    DelayPQ<Integer> timers = DelayPQ.<Integer>dueAt(job -> job).clock(() -> 0).build();
    Integer zero = 0;
    for (int round = 0; round < Math.min(rounds, shallow ? 12 : 200); round++) {
      Threads.Running<Integer> taker = Threads.start(queue::take).parked();
      call(() -> waitInVain(queue));
      call(() -> waitInVain(timers));
      call(() -> queue.offer(zero));
      assertEquals(0, taker.get());
      queue.add(1);
      Threads.Running<Boolean> putter = Threads.start(() -> queue.offer(2, 9, MINUTES)).parked();
      call(() -> taken = queue.poll());
      assertTrue(putter.get() && taken == 1 && queue.poll() == 2);
      call(() -> future = queue.takeAsync());
      call(() -> done = future.cancel(false));
      assertTrue(done);
      call(() -> future = queue.takeAsync());
      call(() -> queue.offer(zero));
      assertEquals(0, future.get(0, MINUTES));
      Threads.Running<Integer> leader = Threads.start(timers::take).parked();
      call(() -> timers.offer(zero));
      assertEquals(0, leader.get());
    }
  }

  /** A waiter that overflows on its way out of the line would take the next one's signal. */
  private void waitInVain(BlockingQueue<Integer> queue) {
    try {
      taken = queue.poll(20, MICROSECONDS);
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  private void execute(int rounds) throws InterruptedException {
    PriorityExecutor executor = PriorityExecutor.create(1);
    executor.prestartAllCoreThreads();
    Semaphore ran = new Semaphore(0);
    Runnable task = ran::release;
    for (int round = 0; round < rounds; round++) {
      call(() -> executor.execute(7, task));
      ran.acquire();
    }
    executor.shutdown();
    assertTrue(executor.awaitTermination(1, MINUTES));
  }

  private void evict(int rounds) {
    List<Runnable> evicted = new ArrayList<>(rounds);
    PriorityExecutor executor = evictingWithoutThreads(1, evicted);
    Runnable nothing = () -> {};
    future = executor.submit(1, nothing);
    for (int round = 0; round < rounds; round++) {
      Future<?> last = future;
      long priority = -round;
      call(() -> future = executor.submit(priority, nothing));
      assertEquals(List.of(last), evicted.subList(round, evicted.size()));
      assertThrows(ExecutionException.class, () -> last.get(0, MINUTES));
      assertEquals(List.of(future), List.copyOf(executor.getQueue()));
    }
  }

  /**
   * These calls pass through the JDK's pool, which calls our queue again further down the stack.
   */
  private void cancelAndShutDown(int rounds) throws InterruptedException {
    for (int round = 0; round < rounds; round++) {
      ThreadPoolExecutor pool =
          round % 2 == 0 ? PriorityExecutor.create(1) : new PriorityScheduler(1);
      pool.setThreadFactory(worker -> null);
      Runnable nothing = () -> {};
      List<Future<?>> futures = new ArrayList<>();
      for (int i = 0; i < 3; i++) {
        call(() -> future = pool.submit(nothing));
        futures.add(future);
      }
      call(() -> done = futures.get(0).cancel(false));
      assertTrue(done && pool.getQueue().size() == 2);
      call(pool::shutdown);
      call(() -> done = pool.remove((Runnable) futures.get(1)));
      assertTrue(done);
      if (round % 4 < 2) {
        call(() -> done = futures.get(2).cancel(false));
        assertTrue(done);
      } else {
        call(() -> returned = pool.shutdownNow());
        assertEquals(List.of(futures.get(2)), returned);
      }
      assertTrue(pool.awaitTermination(0, MINUTES));
    }
  }
}
