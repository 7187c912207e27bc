package io.concurrentpq.contract;

import static java.util.concurrent.TimeUnit.MINUTES;

import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;

/** The kinds of executor that a service may lend to one of our classes. */
public enum AwkwardExecutor {
  /** Runs each task on the caller's thread. */
  DIRECT,
  /** Has no queue, and rejects a task unless a thread is idle. */
  BOUNDED,
  /** Has no queue, and runs a task on the caller's thread unless a thread is idle. */
  CALLER_RUNS,
  /** Makes the caller wait, uninterruptibly, until one of its tasks has returned. */
  BLOCKING,
  /** Rejects three calls in a row out of every ten. */
  REFUSING,
  /** Carries {@link #CONTEXT} from the thread that calls it to the task. */
  CARRYING_CONTEXT,
  /** Leaves a thread's interrupt flag as the last task left it. */
  KEEPING_INTERRUPTS,
  /** An ordinary fixed pool with an unbounded queue. */
  FIXED,
  FORK_JOIN,
  /** Starts a virtual thread for each task. The test is skipped on a JDK without them. */
  VIRTUAL;

  /** Stands for a tenant's identity. */
  public static final ThreadLocal<String> CONTEXT = new ThreadLocal<>();

  /** An executor, and the way to stop its threads. */
  public record Borrowed(Executor executor, Runnable stop) implements AutoCloseable {
    @Override
    public void close() {
      stop.run();
    }
  }

  /** Returns a task that runs with the calling thread's {@link #CONTEXT}. */
  public static Runnable withContext(Runnable task) {
    String captured = CONTEXT.get();
    return () -> {
      String before = CONTEXT.get();
      CONTEXT.set(captured);
      try {
        task.run();
      } finally {
        CONTEXT.set(before);
      }
    };
  }

  /** Returns a new executor of this kind, which runs so many tasks at once if it has a limit. */
  public Borrowed open(int threads) throws ReflectiveOperationException {
    return switch (this) {
      case DIRECT -> new Borrowed(Runnable::run, () -> {});
      case BOUNDED -> of(withoutQueue(threads));
      case CALLER_RUNS -> {
        ThreadPoolExecutor pool = withoutQueue(threads);
        pool.setRejectedExecutionHandler(new ThreadPoolExecutor.CallerRunsPolicy());
        yield of(pool);
      }
      case BLOCKING -> blocking(threads);
      case REFUSING -> refusing(fixed(threads));
      case CARRYING_CONTEXT -> {
        ExecutorService pool = fixed(threads);
        yield new Borrowed(task -> pool.execute(withContext(task)), pool::shutdownNow);
      }
      case KEEPING_INTERRUPTS -> keepingInterrupts(threads);
      case FIXED -> of(fixed(threads));
      case FORK_JOIN -> of(new ForkJoinPool(threads));
      case VIRTUAL -> of(threadPerTask(Threads.virtual()));
    };
  }

  private static ExecutorService threadPerTask(ThreadFactory threads)
      throws ReflectiveOperationException {
    return (ExecutorService)
        Executors.class
            .getMethod("newThreadPerTaskExecutor", ThreadFactory.class)
            .invoke(null, threads);
  }

  private static Borrowed of(ExecutorService pool) {
    return new Borrowed(pool, pool::shutdownNow);
  }

  private static ExecutorService fixed(int threads) {
    return Executors.newFixedThreadPool(threads, Threads::daemon);
  }

  private static ThreadPoolExecutor withoutQueue(int threads) {
    return new ThreadPoolExecutor(
        threads, threads, 1, MINUTES, new SynchronousQueue<>(), Threads::daemon);
  }

  private static Borrowed blocking(int threads) {
    ExecutorService pool = fixed(threads);
    Semaphore free = new Semaphore(threads);
    Executor executor =
        task -> {
          free.acquireUninterruptibly();
          pool.execute(
              () -> {
                try {
                  task.run();
                } finally {
                  free.release();
                }
              });
        };
    return new Borrowed(executor, pool::shutdownNow);
  }

  private static Borrowed refusing(ExecutorService pool) {
    AtomicInteger calls = new AtomicInteger();
    Executor executor =
        task -> {
          if (calls.incrementAndGet() % 10 >= 7) {
            throw new RejectedExecutionException("busy for a moment");
          }
          pool.execute(task);
        };
    return new Borrowed(executor, pool::shutdownNow);
  }

  private static Borrowed keepingInterrupts(int threads) {
    var tasks = new ConcurrentLinkedQueue<Runnable>();
    Semaphore available = new Semaphore(0);
    AtomicBoolean stopped = new AtomicBoolean();
    for (int i = 0; i < threads; i++) {
      Threads.daemon(
              () -> {
                available.acquireUninterruptibly();
                while (!stopped.get()) {
                  tasks.remove().run();
                  available.acquireUninterruptibly();
                }
              })
          .start();
    }
    Executor executor =
        task -> {
          tasks.add(task);
          available.release();
        };
    return new Borrowed(
        executor,
        () -> {
          stopped.set(true);
          available.release(threads);
        });
  }
}
