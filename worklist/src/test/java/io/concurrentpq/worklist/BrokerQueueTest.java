package io.concurrentpq.worklist;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.contract.Memory;
import io.concurrentpq.contract.Overflow;
import io.concurrentpq.contract.Threads;
import java.lang.ref.WeakReference;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.atomic.AtomicIntegerArray;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BrokerQueueTest {

  @ParameterizedTest
  @ValueSource(ints = {1, 3, 8, 100})
  void answersAsABoundedJdkQueueDoes(int capacity) {
    BrokerQueue<Integer> ours = new BrokerQueue<>(capacity);
    Queue<Integer> theirs = new ArrayBlockingQueue<>(capacity);
    Random random = new Random(capacity);
    for (int step = 0; step < 20_000; step++) {
      boolean relaxed = random.nextBoolean();
      if (random.nextInt(10) < (step / 1000 % 2 == 0 ? 7 : 3)) {
        assertEquals(theirs.offer(step), relaxed ? ours.relaxedOffer(step) : ours.offer(step));
      } else {
        assertEquals(theirs.poll(), relaxed ? ours.relaxedPoll() : ours.poll());
      }
      assertEquals(theirs.peek(), ours.peek());
      assertEquals(theirs.size(), ours.size());
      assertEquals(List.copyOf(theirs), ours.stream().toList());
    }
  }

  @Test
  void refusesWhatItCannotDo() {
    BrokerQueue<Object> queue = new BrokerQueue<>(2);
    assertThrows(IllegalArgumentException.class, () -> new BrokerQueue<>(0));
    assertThrows(NullPointerException.class, () -> queue.offer(null));
    queue.addAll(List.of(new Object(), "kept"));
    assertThrows(UnsupportedOperationException.class, () -> queue.remove("kept"));
    Memory.assertCollected(List.of(new WeakReference<>(queue.poll())));
    assertEquals("[kept]", queue.toString());
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void manyThreadsLoseNothingAndKeepEachProducersOrder(boolean relaxed) {
    int each = 3_000;
    BrokerQueue<Integer> queue = new BrokerQueue<>(33);
    AtomicIntegerArray seen = new AtomicIntegerArray(8 * each);
    Threads.run(
        16,
        index -> {
          int[] last = new int[8];
          for (int i = 0; i < each; i++) {
            int element = index * each + i;
            if (index < 8) {
              Threads.await(() -> relaxed ? queue.relaxedOffer(element) : queue.offer(element));
            } else {
              Threads.await(
                  () -> {
                    Integer taken = relaxed ? queue.relaxedPoll() : queue.poll();
                    if (taken != null) {
                      assertEquals(1, seen.incrementAndGet(taken));
                      assertTrue(taken >= last[taken / each]);
                      last[taken / each] = taken;
                    }
                    return taken != null;
                  });
            }
          }
        });
    assertTrue(queue.isEmpty());
  }

  @Test
  void aStackOverflowLosesNothingAndHangsNobody() {
    Overflow.inEveryMode(BrokerQueueTest.class, "broker");
  }

  public static void main(String[] args) {
    Overflow overflow = new Overflow();
    BrokerQueue<String> queue = new BrokerQueue<>(2);
    String[] taken = new String[1];
    for (int i = 0; args[1].equals("warm") && i < 5000; i++) {
      queue.add("warm");
      queue.remove();
    }
    Overflow.onSmallStack(
        index -> {
          for (int round = 0; round < 32; round++) {
            queue.add("earlier");
            overflow.untilItFits(0, () -> queue.offer("later"));
            assertEquals(2, queue.size());
            overflow.untilItFits(0, () -> taken[0] = queue.poll());
            assertEquals("earlier", taken[0]);
            assertEquals("later", queue.poll());
            assertTrue(queue.isEmpty());
          }
        });
    assertTrue(overflow.failures() > 0);
    System.out.print("intact");
  }
}
