package io.concurrentpq.examples.simulation;

import io.concurrentpq.examples.queues.SearchLoop;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/**
 * Runs each event once, after those it depends on. An event that runs queues all its dependents.
 * One that leaves the queue too early is dropped, as wasted work: its last prerequisite will queue
 * it again.
 */
public final class Simulation {
  private static final int WAITING = 0;
  private static final int RUNNING = 1;
  private static final int DONE = 2;

  private Simulation() {}

  /**
   * Of the wasted deletes, {@code premature} came before a prerequisite and the rest were repeats.
   */
  public record Outcome(long events, long wastedWork, long premature) {}

  /** {@code action} is what an event does. */
  public static Outcome run(Events events, SearchLoop loop, IntConsumer action)
      throws InterruptedException {
    AtomicIntegerArray states = new AtomicIntegerArray(events.count());
    LongAdder ran = new LongAdder();
    LongAdder premature = new LongAdder();
    long[] independent =
        IntStream.range(0, events.count())
            .filter(event -> events.prerequisites[event].length == 0)
            .asLongStream()
            .toArray();
    long deletes =
        loop.run(
            independent,
            independent,
            (time, number, worker) -> {
              int event = (int) number;
              if (states.get(event) != WAITING) {
                return;
              }
              if (!allDone(events.prerequisites[event], states)) {
                premature.increment();
              } else if (states.compareAndSet(event, WAITING, RUNNING)) {
                action.accept(event);
                ran.increment();
                states.set(event, DONE);
                for (int dependent : events.dependents[event]) {
                  worker.add(dependent, dependent);
                }
              }
            });
    return new Outcome(ran.sum(), deletes - ran.sum(), premature.sum());
  }

  private static boolean allDone(int[] events, AtomicIntegerArray states) {
    for (int event : events) {
      if (states.get(event) != DONE) {
        return false;
      }
    }
    return true;
  }
}
