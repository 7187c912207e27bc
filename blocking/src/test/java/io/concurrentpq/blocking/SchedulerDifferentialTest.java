package io.concurrentpq.blocking;

import static java.util.concurrent.TimeUnit.HOURS;
import static java.util.concurrent.TimeUnit.MINUTES;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.concurrentpq.contract.Rounds;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Delayed;
import java.util.concurrent.Future;
import java.util.concurrent.RunnableScheduledFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Random programs see no difference between our scheduler and the JDK's, on real threads. */
class SchedulerDifferentialTest {

  @Test
  @Tag("no-agents")
  void randomProgramsSeeTheSame() throws Exception {
    for (int seed = 0; seed < Rounds.of(80); seed++) {
      PoolProgram.compare(seed, 60, new Program(seed, false), new Program(seed, true));
    }
  }

  private static final class Program extends PoolProgram {
    private final ScheduledThreadPoolExecutor scheduler;
    private final List<Object> handedBack = new ArrayList<>();
    private final boolean decorating = random.nextBoolean();

    Program(long seed, boolean ours) {
      super(seed);
      int core = random.nextInt(3);
      scheduler = ours ? ours(core) : jdks(core);
      pool = scheduler;
      // Or threads above the core size would end between the steps.
      pool.setKeepAliveTime(1, MINUTES);
      scheduler.setRemoveOnCancelPolicy(random.nextBoolean());
    }

    private ScheduledThreadPoolExecutor ours(int core) {
      return new PriorityScheduler(core, factory) {
        @Override
        protected <T> RunnableScheduledFuture<T> decorateTask(
            Runnable job, RunnableScheduledFuture<T> task) {
          return decorate(job, task);
        }

        @Override
        protected void beforeExecute(Thread thread, Runnable task) {
          noteBefore(task);
        }

        @Override
        protected void afterExecute(Runnable task, Throwable thrown) {
          noteAfter(task, thrown);
        }

        @Override
        protected void terminated() {
          noteTermination();
        }
      };
    }

    private ScheduledThreadPoolExecutor jdks(int core) {
      return new ScheduledThreadPoolExecutor(core, factory) {
        @Override
        protected <T> RunnableScheduledFuture<T> decorateTask(
            Runnable job, RunnableScheduledFuture<T> task) {
          return decorate(job, task);
        }

        @Override
        protected void beforeExecute(Thread thread, Runnable task) {
          noteBefore(task);
        }

        @Override
        protected void afterExecute(Runnable task, Throwable thrown) {
          noteAfter(task, thrown);
        }

        @Override
        protected void terminated() {
          noteTermination();
        }
      };
    }

    private <T> RunnableScheduledFuture<T> decorate(Runnable job, RunnableScheduledFuture<T> task) {
      RunnableScheduledFuture<T> shown =
          decorating ? new Decorator<>(task, 0, () -> events.add("cancel " + name(job))) : task;
      jobOf(job).queuedAs(shown);
      return shown;
    }

    @Override
    Object submit() {
      Job job = new Job();
      long hours = random.nextBoolean() ? random.nextInt(-1, 1) : random.nextInt(1, 50);
      return switch (random.nextInt(5)) {
        case 0 -> name(scheduler.submit(job));
        case 1 -> name(scheduler.scheduleAtFixedRate(job, hours, 100, HOURS));
        case 2 -> name(scheduler.scheduleWithFixedDelay(job, hours, 100 + job.id, HOURS));
        default -> name(scheduler.schedule(job, hours, HOURS));
      };
    }

    @Override
    Object configure() {
      boolean on = random.nextBoolean();
      switch (random.nextInt(6)) {
        case 0 -> scheduler.setContinueExistingPeriodicTasksAfterShutdownPolicy(on);
        case 1 -> scheduler.setExecuteExistingDelayedTasksAfterShutdownPolicy(on);
        case 2 -> scheduler.setRemoveOnCancelPolicy(on);
        case 3 ->
            scheduler.setRejectedExecutionHandler(
                on
                    ? new ThreadPoolExecutor.DiscardOldestPolicy()
                    : (task, same) -> events.add("rejected " + name(task)));
        case 4 -> {
          return !pool.isShutdown() && pool.prestartCoreThread();
        }
        default -> {
          // Raising it starts threads by a count that races with them, so they are all started.
          if (!pool.isShutdown()) {
            pool.setCorePoolSize(Math.max(pool.getPoolSize(), random.nextInt(1, 4)));
            pool.prestartAllCoreThreads();
          }
        }
      }
      return on;
    }

    @Override
    Object handBack() {
      Runnable entry = anyJob().entry;
      // After its next run it is known again, which the model of cancelling could not tell.
      boolean skipped = decorating && ((RunnableScheduledFuture<?>) entry).isPeriodic();
      return !skipped
          && !pool.isShutdown()
          && pool.remove(entry)
          && pool.getQueue().add(entry)
          && handedBack.add(entry);
    }

    /** In the table of differences: the JDK's overlooks a decorated task that is cancelled. */
    @Override
    boolean cancel(Future<?> future) {
      boolean cancelled = super.cancel(future);
      if (cancelled
          && decorating
          && !handedBack.stream().anyMatch(entry -> entry == future)
          && scheduler.getRemoveOnCancelPolicy()
          && !(pool instanceof PriorityScheduler)) {
        pool.remove((Runnable) future);
      }
      return cancelled;
    }

    @Override
    boolean hasWork() {
      return pool.getQueue().stream().anyMatch(task -> ((Delayed) task).getDelay(NANOSECONDS) <= 0);
    }
  }
}
