package io.concurrentpq.blocking;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.contract.Memory;
import io.concurrentpq.contract.Threads;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.DelayQueue;
import java.util.concurrent.Delayed;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What holds for every form of both queues, and for the JDK's two beside them. */
class QueuePairsTest {

  private record Job(int key) implements Delayed {
    @Override
    public long getDelay(TimeUnit unit) {
      return 0;
    }

    @Override
    public int compareTo(Delayed other) {
      return Integer.compare(key, ((Job) other).key);
    }
  }

  enum Subject {
    PBQ,
    DELAY_QUEUE,
    COMPARING,
    KEYED,
    WITH_IDS,
    DELAYED,
    WITH_PRIORITIES;

    BlockingQueue<Job> open() {
      return switch (this) {
        case PBQ -> new PriorityBlockingQueue<>();
        case DELAY_QUEUE -> new DelayQueue<>();
        case COMPARING -> new BlockingPQ<>();
        case KEYED -> BlockingPQ.keyedBy(Job::key).build();
        case WITH_IDS -> BlockingPQ.keyedBy(Job::key).distinctBy(Job::key).build();
        case DELAYED -> new DelayPQ<>();
        case WITH_PRIORITIES ->
            DelayPQ.dueAt(Job::key).thenBy(job -> job.key % 3).clock(() -> 1000).build();
      };
    }
  }

  @ParameterizedTest
  @EnumSource
  void equalsIsAskedOnceAboutEachElement(Subject subject) {
    for (int size : new int[] {1, 2, 50, 3000}) {
      BlockingQueue<Job> queue = subject.open();
      IntStream.range(0, size).forEach(i -> queue.add(new Job(i * 7919 % size)));
      queue.add(queue.poll());
      List<Object> asked = new ArrayList<>();
      Object absent =
          new Object() {
            @Override
            public boolean equals(Object other) {
              return !asked.add(other);
            }

            @Override
            public int hashCode() {
              return 0;
            }
          };
      assertFalse(queue.contains(absent));
      assertEquals(size, asked.size());
      assertEquals(size, asked.stream().distinct().count());
      assertFalse(queue.remove(absent));
      assertEquals(2 * size, asked.size());
    }
  }

  @Test
  void aCopyOfAListThatIsBeingChangedIsASnapshot() {
    List<Function<Collection<Job>, BlockingQueue<Job>>> constructors =
        List.of(PriorityBlockingQueue::new, BlockingPQ::new, DelayPQ::new);
    for (var copy : constructors) {
      List<Job> source =
          Collections.synchronizedList(
              new ArrayList<>(IntStream.range(0, 500).mapToObj(Job::new).toList()));
      Threads.run(
          2,
          index -> {
            for (int i = 0; index == 0 && i < 200; i++) {
              assertTrue(copy.apply(source).size() >= 500);
            }
            if (index == 0) {
              source.add(0, new Job(-1));
            }
            while (source.get(0).key == 0) {
              source.add(new Job(500));
              source.remove(source.size() - 1);
            }
          });
      assertThrows(NullPointerException.class, () -> copy.apply(Collections.singleton(null)));
    }
  }

  @Test
  void noQueueKeepsAThreadWhoseWaitHasEnded() throws Exception {
    List<Object> queues = new ArrayList<>();
    List<Reference<Thread>> threads = new ArrayList<>();
    for (Subject subject : Subject.values()) {
      BlockingQueue<Job> timedOut = subject.open();
      threads.add(ranOn(() -> timedOut.poll(1, MILLISECONDS), false));
      BlockingQueue<Job> interrupted = subject.open();
      threads.add(ranOn(interrupted::take, true));
      queues.addAll(List.of(timedOut, interrupted));
    }
    BlockingPQ<Job> full = BlockingPQ.keyedBy(Job::key).capacity(1).evicting(job -> {}).build();
    queues.add(full.takeAsync());
    threads.add(ranOn(() -> full.addAll(List.of(new Job(0), new Job(1))), false));
    threads.add(ranOn(() -> full.offer(new Job(2), 1, MILLISECONDS), false));
    try {
      // The JVM lets go of a thread a moment after it has ended.
      for (int i = 0; i < 20 && !threads.stream().allMatch(one -> one.refersTo(null)); i++) {
        System.gc();
      }
      Memory.assertCollected(threads);
    } finally {
      Reference.reachabilityFence(queues);
    }
  }

  private static Reference<Thread> ranOn(Callable<?> call, boolean interrupt) throws Exception {
    Threads.Running<?> running = Threads.start(call);
    if (interrupt) {
      running.parked().thread().interrupt();
    }
    running.thread().join();
    return new WeakReference<>(running.thread());
  }
}
