package io.concurrentpq.worklist;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;

/** Ends runs in each way while the heap is full, in a small JVM of its own. */
final class FullHeapProbe {
  private static final long SETTLING_NANOS = 20_000_000;

  private static volatile Object[] ballast;

  private enum Ending {
    NOTHING_LEFT,
    STOP,
    EXCEPTION,
    INTERRUPT,
    TOO_MANY_ENTRIES
  }

  private FullHeapProbe() {}

  public static void main(String[] args) {
    for (Ending ending : Ending.values()) {
      for (int workers : new int[] {8, 1}) {
        check(Boolean.parseBoolean(args[0]), workers, ending);
      }
    }
    interruptTheWaitingCaller(Boolean.parseBoolean(args[0]), false);
    interruptTheWaitingCaller(Boolean.parseBoolean(args[0]), true);
    System.out.print("intact");
  }

  /** The caller waits behind another idle worker or, once the run is stopped, for the threads. */
  private static void interruptTheWaitingCaller(boolean boxed, boolean stopped) {
    Thread caller = Thread.currentThread();
    AtomicInteger helpersBusy = new AtomicInteger();
    Throwable thrown = null;
    try {
      new AnyLoop(boxed, 3, AnyLoop.ADAPTIVE, Thread::new)
          .run(
              new long[3],
              new long[3],
              (key, value, worker) -> {
                if (worker.index() == 0) {
                  while (helpersBusy.get() == 0) {
                    LockSupport.parkNanos(SETTLING_NANOS);
                  }
                  LockSupport.parkNanos(SETTLING_NANOS);
                } else if (helpersBusy.getAndIncrement() == 0) {
                  if (stopped) {
                    worker.stop();
                  }
                  LockSupport.parkNanos(5 * SETTLING_NANOS);
                  fillHeap();
                  caller.interrupt();
                  LockSupport.parkNanos(SETTLING_NANOS);
                }
              });
    } catch (InterruptedException | OutOfMemoryError e) {
      thrown = e;
    }
    ballast = null;
    if (!Thread.interrupted() && !(thrown instanceof InterruptedException)) {
      throw new AssertionError("the interrupt was lost; stopped: " + stopped, thrown);
    }
  }

  private static void check(boolean boxed, int workers, Ending ending) {
    List<Thread> threads = new ArrayList<>();
    AnyLoop loop =
        new AnyLoop(
            boxed,
            workers,
            AnyLoop.ADAPTIVE,
            task -> {
              threads.add(new Thread(task));
              return threads.get(threads.size() - 1);
            });
    Thread caller = Thread.currentThread();
    AtomicInteger ran = new AtomicInteger();
    Throwable thrown = null;
    try {
      loop.run(
          1,
          (key, value, worker) -> {
            if (ending == Ending.TOO_MANY_ENTRIES) {
              worker.add(key + 1, 0);
              worker.add(key + 1, 0);
            } else if (ran.incrementAndGet() < 100) {
              worker.add(key + 1, 0);
            } else {
              endOnFullHeap(ending, worker, caller);
            }
          });
    } catch (InterruptedException | RuntimeException | OutOfMemoryError e) {
      thrown = e;
    }
    ballast = null;
    // Whatever a task does, another worker may be the first to fail, for want of memory.
    boolean expected =
        thrown instanceof OutOfMemoryError
            || switch (ending) {
              case NOTHING_LEFT, STOP -> thrown == null;
              case EXCEPTION -> thrown instanceof ArithmeticException;
              case INTERRUPT -> thrown instanceof InterruptedException;
              case TOO_MANY_ENTRIES -> false;
            };
    boolean interruptKept = Thread.interrupted() || thrown instanceof InterruptedException;
    if (!expected
        || (ending == Ending.INTERRUPT && ran.get() == 100 && !interruptKept)
        || threads.stream().anyMatch(Thread::isAlive)) {
      throw new AssertionError(ending + " on " + workers + " workers", thrown);
    }
  }

  private static void endOnFullHeap(Ending ending, LongStealingLoop.Worker worker, Thread caller) {
    RuntimeException failure = new ArithmeticException();
    fillHeap();
    if (ending == Ending.STOP) {
      worker.stop();
    } else if (ending == Ending.INTERRUPT) {
      caller.interrupt();
    } else if (ending == Ending.EXCEPTION) {
      throw failure;
    }
  }

  private static void fillHeap() {
    for (int size = 1 << 16; size > 0; size >>= 4) {
      try {
        while (true) {
          Object[] link = new Object[size];
          link[0] = ballast;
          ballast = link;
        }
      } catch (OutOfMemoryError expected) {
        // On to smaller pieces.
      }
    }
  }
}
