package io.concurrentpq.blocking;

import static java.util.concurrent.TimeUnit.HOURS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.MINUTES;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.alibaba.ttl.TransmittableThreadLocal;
import com.alibaba.ttl.TtlRunnable;
import io.concurrentpq.contract.Jvm;
import io.concurrentpq.contract.Threads;
import io.opentelemetry.api.baggage.Baggage;
import io.opentelemetry.context.Context;
import java.io.File;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import reactor.blockhound.BlockHound;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.NonBlocking;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

/** The pools under Java agents, each in a JVM of its own. */
@Tag("own-jvm")
class AgentsTest {

  /** What an agent carries from a caller to its task. */
  private record Carried(
      Consumer<String> set, Supplier<String> get, UnaryOperator<Runnable> wrapper) {}

  @Test
  void transmittableThreadLocal() throws Exception {
    check("ttl", "-javaagent:" + jar("transmittable-thread-local"));
  }

  @Test
  void openTelemetry() throws Exception {
    check(
        "otel",
        "-javaagent:" + jar("opentelemetry-javaagent"),
        "-Dotel.traces.exporter=none",
        "-Dotel.metrics.exporter=none",
        "-Dotel.logs.exporter=none",
        "-Dotel.javaagent.logging=none",
        "-Dotel.instrumentation.common.default-enabled=false",
        "-Dotel.instrumentation.executors.enabled=true",
        "-Dotel.instrumentation.opentelemetry-api.enabled=true");
  }

  @Test
  void reactorUnderBlockHound() throws Exception {
    check("blockhound", "-XX:+AllowRedefinitionToAddDeleteMethods");
  }

  private static void check(String agent, String... flags) throws Exception {
    List<String> all = new ArrayList<>(List.of(flags));
    all.add("-XX:TieredStopAtLevel=1");
    String output = Jvm.run(all, AgentsTest.class, agent);
    assertTrue(output.endsWith("intact"), output);
  }

  private static String jar(String name) {
    return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
        .filter(path -> new File(path).getName().startsWith(name))
        .findFirst()
        .orElseThrow();
  }

  public static void main(String[] args) {
    int status = 1;
    try {
      if (args[0].equals("blockhound")) {
        setTimeoutsFromEventLoops();
        runOnThreadsThatMayNotWait();
      } else {
        Carried user = args[0].equals("ttl") ? transmitted() : baggage();
        executeByPriority(user);
        schedule(user);
        evict(user);
        retryAWrappedTask(user);
        cancelAfterShutdown();
      }
      System.out.print("intact");
      status = 0;
    } catch (Throwable e) {
      e.printStackTrace(System.out);
    }
    System.out.flush();
    System.exit(status);
  }

  private static Carried transmitted() {
    ThreadLocal<String> user = new TransmittableThreadLocal<>();
    return new Carried(user::set, user::get, task -> TtlRunnable.get(task, false, true));
  }

  @SuppressWarnings("MustBeClosedChecker") // Each replaces the one before, until the JVM ends.
  private static Carried baggage() {
    return new Carried(
        name -> Baggage.builder().put("user", name).build().makeCurrent(),
        () -> Baggage.current().getEntryValue("user"),
        task -> Context.current().wrap(task));
  }

  private static void executeByPriority(Carried user) throws Exception {
    PriorityExecutor pool = PriorityExecutor.builder().maximumPoolSize(1).queueCapacity(4).build();
    List<String> ran = new CopyOnWriteArrayList<>();
    List<Runnable> rejected = new ArrayList<>();
    pool.setRejectedExecutionHandler((task, same) -> rejected.add(task));
    pool.pause();
    user.set.accept("c");
    pool.execute(3, () -> ran.add(3 + user.get.get()));
    user.set.accept("a");
    assertTrue(pool.submit(9, () -> ran.add(1 + user.get.get())).reprioritize(1));
    user.set.accept("b");
    pool.atPriority(2).execute(() -> ran.add(2 + user.get.get()));
    Future<?> cancelled = pool.submit(() -> ran.add("cancelled"));
    pool.execute(4, () -> ran.add(4 + user.get.get()));
    assertTrue(cancelled.cancel(false) && pool.queuedTasks() == 3);
    pool.execute(rejected.get(0));
    pool.shutdown();
    assertTrue(pool.awaitTermination(1, MINUTES));
    assertEquals(List.of("1a", "2b", "3c", "4b"), ran);
  }

  private static void evict(Carried user) {
    PriorityExecutor.Builder builder =
        PriorityExecutor.builder().maximumPoolSize(1).queueCapacity(1).evicting(task -> {});
    for (PriorityExecutor pool : List.of(builder.build(), builder.wrapping(user.wrapper).build())) {
      pool.pause();
      FutureTask<Integer> other = new FutureTask<>(() -> 1);
      pool.execute(9, other);
      Future<Integer> own = pool.submit(5, () -> 2);
      assertTrue(other.isCancelled());
      pool.execute(1, () -> {});
      assertTrue(own.isDone() && !own.isCancelled());
      pool.shutdownNow();
    }
  }

  private static void retryAWrappedTask(Carried user) throws Exception {
    PriorityExecutor pool =
        PriorityExecutor.builder()
            .maximumPoolSize(1)
            .queueCapacity(1)
            .wrapping(user.wrapper)
            .build();
    pool.setRejectedExecutionHandler(new ThreadPoolExecutor.DiscardOldestPolicy());
    pool.pause();
    pool.execute(() -> {});
    user.set.accept("ann");
    FutureTask<String> retried = new FutureTask<>(user.get::get);
    pool.execute(retried);
    pool.shutdown();
    assertEquals("ann", retried.get());
  }

  private static void schedule(Carried user) throws Exception {
    PriorityScheduler scheduler = PriorityScheduler.builder().wrapping(user.wrapper).build();
    for (String name : List.of("ann", "bob")) {
      user.set.accept(name);
      assertEquals(name, scheduler.schedule(user.get::get, 3, MILLISECONDS).get());
    }
  }

  private static void setTimeoutsFromEventLoops() throws Exception {
    BlockHound.install();
    PriorityScheduler timers = new PriorityScheduler(1);
    Scheduler timeouts = Schedulers.fromExecutorService(timers);
    Scheduler loops = Schedulers.newParallel("loop", 4);
    Runnable blocks = () -> LockSupport.parkNanos(1);
    assertThrows(
        RuntimeException.class, () -> Mono.fromRunnable(blocks).subscribeOn(loops).block());
    timers.prestartCoreThread();
    Runnable requests =
        () -> {
          for (int i = 0; i < 30_000; i++) {
            Mono.never()
                .timeout(Duration.ofMillis(i % 2 == 0 ? 1 : 30_000), Mono.empty(), timeouts)
                .subscribe()
                .dispose();
          }
        };
    Mono.when(Collections.nCopies(4, Mono.fromRunnable(requests).subscribeOn(loops))).block();
    assertEquals(0, Mono.delay(Duration.ofMillis(5), timeouts).block());
    Threads.await(timers.getQueue()::isEmpty);
  }

  private static void cancelAfterShutdown() throws Exception {
    ScheduledThreadPoolExecutor jdk = new ScheduledThreadPoolExecutor(1);
    for (ExecutorService pool :
        List.of(jdk, PriorityExecutor.create(1), new PriorityScheduler(1))) {
      Semaphore gate = new Semaphore(0);
      pool.execute(gate::acquireUninterruptibly);
      Future<?> queued = pool.submit(() -> {});
      pool.shutdown();
      assertTrue(queued.cancel(false));
      gate.release();
      assertTrue(pool.awaitTermination(1, MINUTES));
    }
    PriorityScheduler waiting = new PriorityScheduler(1);
    Future<?> far = waiting.schedule(() -> {}, 1, HOURS);
    waiting.shutdown();
    assertTrue(far.cancel(false) && waiting.awaitTermination(1, MINUTES));
  }

  private static void runOnThreadsThatMayNotWait() throws Exception {
    class EventLoop extends Thread implements NonBlocking {
      EventLoop(Runnable worker) {
        super(worker);
      }
    }
    for (ThreadPoolExecutor pool : List.of(PriorityExecutor.create(1), new PriorityScheduler(1))) {
      List<Thread> threads = new CopyOnWriteArrayList<>();
      List<Throwable> errors = new CopyOnWriteArrayList<>();
      pool.setThreadFactory(
          worker -> {
            Thread thread = new EventLoop(worker);
            thread.setUncaughtExceptionHandler((same, error) -> errors.add(error));
            threads.add(thread);
            return thread;
          });
      pool.prestartCoreThread();
      Threads.await(() -> !errors.isEmpty());
      for (int round = 0; round < 3; round++) {
        Threads.await(
            () -> threads.size() > 1 || threads.get(0).getState() == Thread.State.TIMED_WAITING);
        assertEquals(7, pool.submit(() -> 7).get());
      }
      assertEquals(List.of(1, 1), List.of(threads.size(), errors.size()));
      assertTrue(errors.get(0).getMessage().contains("cannot wait"), errors.toString());
      pool.shutdown();
      assertTrue(pool.awaitTermination(1, MINUTES));
    }
  }
}
