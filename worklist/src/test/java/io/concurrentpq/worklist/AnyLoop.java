package io.concurrentpq.worklist;

import java.util.concurrent.ThreadFactory;
import java.util.stream.LongStream;

/** Either stealing loop, seen as the one for longs, so that a test is written once. */
record AnyLoop(boolean boxed, int workers, int batchSize, ThreadFactory threads) {
  static final int ADAPTIVE = 0;

  /** Starts from the values 0 to {@code entries - 1}, each its own key. */
  long run(int entries, LongStealingLoop.Task task) throws InterruptedException {
    long[] values = LongStream.range(0, entries).toArray();
    return run(values, values, task);
  }

  long run(long[] keys, long[] values, LongStealingLoop.Task task) throws InterruptedException {
    if (boxed) {
      StealingLoop<Long> loop =
          StealingLoop.startingWith(keys, LongStream.of(values).boxed().toArray(Long[]::new))
              .workers(workers)
              .threadFactory(threads);
      return (batchSize == ADAPTIVE ? loop : loop.batchSize(batchSize))
          .run((key, value, worker) -> task.run(key, value, new Boxing(worker)));
    }
    LongStealingLoop loop =
        LongStealingLoop.startingWith(keys, values).workers(workers).threadFactory(threads);
    return (batchSize == ADAPTIVE ? loop : loop.batchSize(batchSize)).run(task);
  }

  private record Boxing(StealingLoop.Worker<Long> worker) implements LongStealingLoop.Worker {
    @Override
    public void add(long key, long value) {
      worker.add(key, value);
    }

    @Override
    public void discardFrom(long key) {
      worker.discardFrom(key);
    }

    @Override
    public int index() {
      return worker.index();
    }

    @Override
    public void stop() {
      worker.stop();
    }
  }
}
