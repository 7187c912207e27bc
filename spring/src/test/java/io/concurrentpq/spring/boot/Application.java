package io.concurrentpq.spring.boot;

import io.concurrentpq.contract.Threads;
import io.concurrentpq.spring.PriorityTaskExecutor;
import io.concurrentpq.spring.PriorityTaskScheduler;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.task.ThreadPoolTaskExecutorBuilder;
import org.springframework.boot.task.ThreadPoolTaskSchedulerBuilder;
import org.springframework.context.ApplicationContext;
import org.springframework.context.Lifecycle;
import org.springframework.context.annotation.Bean;
import org.springframework.core.task.AsyncTaskExecutor;
import org.springframework.core.task.TaskDecorator;
import org.springframework.scheduling.TaskScheduler;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.scheduling.annotation.EnableScheduling;
import org.springframework.scheduling.annotation.Scheduled;

/** A Spring Boot application, set up as the manual says. It prints what it sees, and exits. */
@SpringBootApplication
@EnableAsync
@EnableScheduling
@SuppressWarnings("FutureReturnValueIgnored")
public class Application {
  private static final ThreadLocal<String> TENANT = new ThreadLocal<>();
  private static final List<String> ASYNC = new CopyOnWriteArrayList<>();
  private static final List<String> SCHEDULED = new CopyOnWriteArrayList<>();
  private static final CompletableFuture<Void> RELEASE = new CompletableFuture<>();

  @Bean
  PriorityTaskExecutor taskExecutor(ThreadPoolTaskExecutorBuilder builder) {
    return builder.build(PriorityTaskExecutor.class);
  }

  @Bean
  AsyncTaskExecutor urgent(PriorityTaskExecutor taskExecutor) {
    return taskExecutor.atPriority(-1);
  }

  @Bean
  AsyncTaskExecutor background(PriorityTaskExecutor taskExecutor) {
    return taskExecutor.atPriority(10);
  }

  @Bean
  PriorityTaskScheduler taskScheduler(ThreadPoolTaskSchedulerBuilder builder) {
    return builder.configure(new PriorityTaskScheduler());
  }

  @Bean
  TaskScheduler heartbeats(PriorityTaskScheduler taskScheduler) {
    return taskScheduler.atPriority(-1);
  }

  @Bean
  TaskScheduler chores(PriorityTaskScheduler taskScheduler) {
    return taskScheduler.atPriority(10);
  }

  @Bean
  TaskDecorator tenants() {
    return task -> {
      String tenant = TENANT.get();
      return () -> {
        TENANT.set(tenant);
        task.run();
      };
    };
  }

  /** Occupies the scheduler's only thread before any of the bean's methods is scheduled. */
  @Bean
  Timers timers(PriorityTaskScheduler taskScheduler) {
    occupy(taskScheduler);
    return new Timers();
  }

  @Bean
  Jobs jobs() {
    return new Jobs();
  }

  public static class Timers {
    @Scheduled(initialDelay = 0, scheduler = "chores")
    public void sweep() {
      SCHEDULED.add("sweep");
    }

    @Scheduled(fixedDelay = 3_600_000)
    public void poll() {
      SCHEDULED.add("poll");
    }

    @Scheduled(fixedRate = 3_600_000, scheduler = "heartbeats")
    public void beat() {
      SCHEDULED.add("beat on " + Thread.currentThread().getName());
    }
  }

  public static class Jobs {
    @Async("background")
    public void index() {
      ASYNC.add("index");
    }

    @Async
    public void mail() {
      ASYNC.add("mail");
    }

    @Async("urgent")
    public CompletableFuture<Boolean> pay() {
      return CompletableFuture.completedFuture(
          ASYNC.add("pay for " + TENANT.get() + " on " + Thread.currentThread().getName()));
    }

    @Async("background")
    public void run(Runnable task) {
      task.run();
    }
  }

  public static void main(String[] args) throws Exception {
    ApplicationContext context = SpringApplication.run(Application.class, args);
    PriorityTaskExecutor executor = context.getBean(PriorityTaskExecutor.class);
    PriorityTaskScheduler scheduler = context.getBean(PriorityTaskScheduler.class);
    Jobs jobs = context.getBean(Jobs.class);

    occupy(executor);
    TENANT.set("acme");
    jobs.index();
    jobs.mail();
    jobs.pay();
    MeterRegistry meters = context.getBean(MeterRegistry.class);
    for (String bean : List.of("taskExecutor", "taskScheduler")) {
      System.out.printf(
          "%s: %.0f active, %.0f queued%n",
          bean,
          meters.get("executor.active").tag("name", bean).gauge().value(),
          meters.get("executor.queued").tag("name", bean).gauge().value());
    }
    RELEASE.complete(null);
    Threads.await(() -> ASYNC.size() == 3 && SCHEDULED.size() == 3);
    System.out.println(ASYNC);
    System.out.println(SCHEDULED);

    CountDownLatch started = new CountDownLatch(2);
    jobs.run(() -> outlastStop(executor, started));
    context
        .getBean("chores", TaskScheduler.class)
        .schedule(() -> outlastStop(scheduler, started), Instant.now());
    started.await();
    System.exit(0);
  }

  private static void occupy(Executor pool) {
    CompletableFuture<Void> started = new CompletableFuture<>();
    pool.execute(
        () -> {
          started.complete(null);
          RELEASE.join();
        });
    started.join();
  }

  /** Works on for a while after the exit has stopped the pool, unless it is interrupted. */
  private static void outlastStop(Lifecycle pool, CountDownLatch started) {
    started.countDown();
    try {
      Threads.await(() -> !pool.isRunning());
      Thread.sleep(200);
      System.out.println("finished during the exit");
    } catch (InterruptedException e) {
      System.out.println("interrupted");
    }
  }
}
