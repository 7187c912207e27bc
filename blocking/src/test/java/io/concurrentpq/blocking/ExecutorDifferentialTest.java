package io.concurrentpq.blocking;

import static java.util.concurrent.TimeUnit.MICROSECONDS;
import static java.util.concurrent.TimeUnit.MINUTES;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import io.concurrentpq.contract.Rounds;
import io.concurrentpq.contract.Threads;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.RejectedExecutionHandler;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Random programs see no difference between our executor and the JDK's on a bounded heap. */
class ExecutorDifferentialTest {

  @Test
  @Tag("no-agents")
  void randomProgramsSeeTheSame() throws Exception {
    for (int seed = 0; seed < Rounds.of(80); seed++) {
      PoolProgram.compare(seed, 60, new Program(seed, false), new Program(seed, true));
    }
  }

  private static final class Program extends PoolProgram {
    private final Map<Runnable, Long> arrivals =
        Collections.synchronizedMap(new IdentityHashMap<>());
    private int capacity = random.nextInt(1, 6);
    private long arrival;
    private Job submitting;

    Program(long seed, boolean ours) {
      super(seed);
      int core = random.nextInt(3);
      int maximum = Math.max(1, core + random.nextInt(2));
      pool = ours ? ours(core, maximum) : jdks(core, maximum);
      pool.setRejectedExecutionHandler(anyPolicy());
    }

    private ThreadPoolExecutor ours(int core, int maximum) {
      return new PriorityExecutor(
          PriorityExecutor.builder()
              .corePoolSize(core)
              .maximumPoolSize(maximum)
              .queueCapacity(capacity)
              .threadFactory(factory)) {
        @Override
        public void execute(long priority, Runnable task) {
          learn(task);
          super.execute(priority, task);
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

    private ThreadPoolExecutor jdks(int core, int maximum) {
      return new ThreadPoolExecutor(core, maximum, 1, MINUTES, new BoundedHeap(), factory) {
        @Override
        public void execute(Runnable task) {
          learn(task);
          super.execute(task);
        }

        /** In the table of differences: ours serves what was added behind its back. */
        @Override
        public void shutdown() {
          super.shutdown();
          for (int waiting = getQueue().size(); waiting > 0 && prestartCoreThread(); ) {
            waiting--;
          }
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

    private void learn(Runnable task) {
      if (jobOf(task) == null) {
        submitting.queuedAs(task);
      }
    }

    @Override
    Object submit() {
      Job job = new Job();
      submitting = job;
      boolean withFuture = random.nextBoolean();
      if (pool instanceof PriorityExecutor ours && withFuture) {
        return name(ours.submit(job.priority, job));
      } else if (pool instanceof PriorityExecutor ours) {
        ours.execute(job.priority, job);
      } else if (withFuture) {
        return name(pool.submit(job));
      } else {
        pool.execute(job);
      }
      return "executed";
    }

    @Override
    Object configure() {
      int size = random.nextInt(4);
      switch (random.nextInt(4)) {
        case 0 -> pool.setCorePoolSize(size);
        case 1 -> pool.setMaximumPoolSize(Math.max(size, pool.getPoolSize()));
        case 2 -> pool.setRejectedExecutionHandler(anyPolicy());
        default -> {
          capacity = size + 1;
          if (pool instanceof PriorityExecutor ours) {
            ours.setQueueCapacity(capacity);
          }
        }
      }
      return size;
    }

    @Override
    Object handBack() throws InterruptedException {
      Job job = new Job();
      job.priority = 0;
      return switch (pool.isShutdown() ? 3 : random.nextInt(3)) {
        case 0 -> pool.getQueue().offer(job);
        case 1 -> pool.getQueue().addAll(List.of(job));
        case 2 -> pool.getQueue().offer(job, 10, MICROSECONDS);
        default -> "too late";
      };
    }

    /** In the table of differences: our futures leave the queue when they are cancelled. */
    @Override
    boolean cancel(Future<?> future) {
      boolean cancelled = super.cancel(future);
      if (cancelled && !(pool instanceof PriorityExecutor)) {
        pool.remove((Runnable) future);
      }
      return cancelled;
    }

    private RejectedExecutionHandler anyPolicy() {
      return switch (random.nextInt(5)) {
        case 0 -> new ThreadPoolExecutor.AbortPolicy();
        case 1 -> new ThreadPoolExecutor.CallerRunsPolicy();
        case 2 -> new ThreadPoolExecutor.DiscardPolicy();
        case 3 -> this::discardOldest;
        default -> this::waitForRoom;
      };
    }

    /** In the table of differences: above a lowered bound, one task is dropped and no more. */
    private void discardOldest(Runnable task, ThreadPoolExecutor same) {
      int bound = capacity;
      capacity = Math.max(bound, pool.getQueue().size());
      new ThreadPoolExecutor.DiscardOldestPolicy().rejectedExecution(task, pool);
      capacity = bound;
    }

    private void waitForRoom(Runnable task, ThreadPoolExecutor same) {
      events.add("rejected " + name(task));
      // Only with a task left over is it certain that the freed worker does not take this one.
      if (!pool.isShutdown()
          && pool.getQueue().size() == capacity
          && pool.getQueue().stream().noneMatch(Future.class::isInstance)) {
        release();
        assertDoesNotThrow(() -> pool.getQueue().put(task));
      }
    }

    /** What users write today. */
    @SuppressWarnings("serial")
    private final class BoundedHeap extends PriorityBlockingQueue<Runnable> {
      BoundedHeap() {
        super(
            1,
            Comparator.<Runnable>comparingLong(task -> jobOf(task).priority)
                .thenComparing(arrivals::get));
      }

      @Override
      public boolean offer(Runnable task) {
        arrivals.put(task, arrival++);
        return remainingCapacity() > 0 && super.offer(task);
      }

      @Override
      public boolean offer(Runnable task, long timeout, TimeUnit unit) {
        return offer(task);
      }

      @Override
      public boolean add(Runnable task) {
        if (!offer(task)) {
          throw new IllegalStateException();
        }
        return true;
      }

      @Override
      public void put(Runnable task) {
        Threads.await(() -> offer(task));
      }

      @Override
      public int remainingCapacity() {
        return Math.max(0, capacity - size());
      }
    }
  }
}
