package io.concurrentpq.benchmarks.jobs;

import static java.util.Objects.requireNonNull;

import io.concurrentpq.ConcurrentPQ;
import io.concurrentpq.benchmarks.KeyPattern;
import io.concurrentpq.benchmarks.KeyStream;
import io.concurrentpq.bgpq.BatchedHeap;
import io.concurrentpq.bgpq.Kernel;
import io.concurrentpq.blocking.BlockingPQ;
import io.concurrentpq.examples.queues.QueueKind;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.PriorityBlockingQueue;

/** A queue of {@link Job}s. The JDK's orders the jobs themselves, so it allocates nothing. */
interface JobQueue {
  int BATCH = 256;

  void put(Job job);

  /** The queue is not empty. */
  Job take();

  /** Takes a batch, runs its jobs and puts them back. */
  void runBatch(KeyStream keys, Batch batch);

  /** One thread's room for a batch. */
  final class Batch {
    final long[] keys = new long[BATCH];
    final Job[] jobs = new Job[BATCH];
    final List<Job> list = new ArrayList<>(BATCH);
  }

  static JobQueue create(String name, int threads) {
    if (name.equals("pbq") || name.startsWith("blocking")) {
      return new OfElements(blocking(name));
    }
    return new OfEntries(
        name.equals("bgpq-scalar")
            ? BatchedHeap.builder().kernel(Kernel.SCALAR).build()
            : QueueKind.named(name).create(threads));
  }

  static BlockingQueue<Job> blocking(String name) {
    return switch (name) {
      case "pbq" -> new PriorityBlockingQueue<>();
      case "blocking-comparator" -> new BlockingPQ<>();
      case "blocking-keyed" -> BlockingPQ.keyedBy(Job::key).build();
      case "blocking-keyed-fifo" -> BlockingPQ.keyedBy(Job::key).fifoTies().build();
      default -> throw new IllegalArgumentException("unknown blocking queue: " + name);
    };
  }

  static JobQueue filled(String name, int threads, int size, KeyPattern pattern) {
    JobQueue queue = create(name, threads);
    KeyStream keys = new KeyStream(pattern, -1, 0);
    for (int i = 0; i < size; i++) {
      queue.put(new Job(keys.first()));
    }
    return queue;
  }

  record OfElements(BlockingQueue<Job> queue) implements JobQueue {
    @Override
    public void put(Job job) {
      queue.offer(job);
    }

    @Override
    public Job take() {
      return requireNonNull(queue.poll());
    }

    @Override
    public void runBatch(KeyStream keys, Batch batch) {
      queue.drainTo(batch.list, BATCH);
      for (Job job : batch.list) {
        job.run(keys);
      }
      queue.addAll(batch.list);
      batch.list.clear();
    }
  }

  record OfEntries(ConcurrentPQ<Job> queue) implements JobQueue {
    @Override
    public void put(Job job) {
      queue.insert(job.key, job);
    }

    @Override
    public Job take() {
      return requireNonNull(queue.deleteMin()).value();
    }

    @Override
    public void runBatch(KeyStream keys, Batch batch) {
      int count = queue.deleteMin(batch.keys, batch.jobs, 0, BATCH);
      for (int i = 0; i < count; i++) {
        batch.keys[i] = batch.jobs[i].run(keys).key;
      }
      queue.insertAll(batch.keys, batch.jobs, 0, count);
    }
  }
}
