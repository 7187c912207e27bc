package io.concurrentpq.blocking;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.contract.Jvm;
import io.concurrentpq.contract.Threads;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class WaitingTest {

  private static Threads.Running<Boolean> put(BlockingQueue<Integer> queue, int element) {
    return Threads.start(() -> queue.offer(element, 1, TimeUnit.DAYS)).parked();
  }

  @ParameterizedTest
  @EnumSource
  void aFullQueueRefusesOrWaits(Kind kind) throws Exception {
    BlockingPQ<Integer> queue = kind.ofInts(2);
    queue.addAll(List.of(1, 2));
    assertEquals(0, queue.remainingCapacity());
    assertFalse(queue.offer(3));
    assertFalse(queue.offer(3, 1, MILLISECONDS));
    assertFalse(queue.offer(3, Long.MIN_VALUE, SECONDS));
    assertThrows(IllegalStateException.class, () -> queue.add(3));
    assertThrows(IllegalStateException.class, () -> queue.enqueue(3));
    Threads.Running<Boolean> putter = put(queue, 0);
    assertEquals(1, queue.take());
    assertTrue(putter.get());
    assertEquals(List.of(0, 2), Kind.drain(queue));
  }

  @ParameterizedTest
  @EnumSource
  void everyCallThatFreesRoomWakesThePutters(Kind kind) throws Exception {
    List<BiConsumer<BlockingPQ<Integer>, Ticket<Integer>>> calls =
        List.of(
            (q, t) -> q.poll(),
            (q, t) -> q.remove(1),
            (q, t) -> t.cancel(),
            (q, t) -> q.clear(),
            (q, t) -> q.drainTo(new ArrayList<>()),
            (q, t) -> q.removeIf(job -> true),
            (q, t) -> q.retainAll(List.of()),
            (q, t) ->
                assertThrows(
                    IllegalStateException.class, () -> q.drainTo(new ArrayBlockingQueue<>(2))),
            (q, t) -> {
              Iterator<Integer> jobs = q.iterator();
              jobs.next();
              jobs.remove();
            });
    for (var call : calls) {
      BlockingPQ<Integer> queue = kind.ofInts(3);
      Ticket<Integer> ticket = queue.enqueue(1);
      queue.addAll(List.of(2, 3));
      List<Threads.Running<Boolean>> putters = List.of(put(queue, 7), put(queue, 8), put(queue, 9));
      call.accept(queue, ticket);
      assertTrue(putters.get(0).get());
      Threads.await(() -> queue.size() == 3);
      putters.forEach(putter -> putter.thread().interrupt());
    }
  }

  @Test
  void aPutterWhoseComparisonThrowsPassesItsTurnOn() throws Exception {
    BlockingPQ<Integer> queue =
        Kind.COMPARING.<Integer>builder(job -> 100 / job).capacity(2).build();
    queue.addAll(List.of(1, 2));
    Threads.Running<Boolean> failing = put(queue, 0);
    Threads.Running<Boolean> next = put(queue, 3);
    queue.poll();
    assertThrows(ExecutionException.class, failing::get);
    assertTrue(next.get());
  }

  @Test
  void interruptsActAsInPriorityBlockingQueue() throws Exception {
    BlockingPQ<Integer> queue = new BlockingPQ<>();
    Threads.Running<Integer> taker = Threads.start(queue::take).parked();
    taker.thread().interrupt();
    assertInstanceOf(
        InterruptedException.class, assertThrows(ExecutionException.class, taker::get).getCause());

    Thread.currentThread().interrupt();
    queue.put(1);
    assertThrows(InterruptedException.class, queue::take);
    assertFalse(Thread.interrupted());
    assertEquals(1, queue.poll(0, SECONDS));
    long start = System.nanoTime();
    assertNull(queue.poll(20, MILLISECONDS));
    assertTrue(System.nanoTime() - start >= 20_000_000);
  }

  @Test
  @Tag("heavy")
  void aTakerInterruptedAsItIsWokenPassesTheElementOn() throws Exception {
    for (int round = 0; round < 300; round++) {
      BlockingPQ<Integer> queue = new BlockingPQ<>();
      Threads.Running<Integer> first = Threads.start(queue::take).parked();
      Threads.Running<Integer> second = Threads.start(queue::take).parked();
      queue.add(1);
      first.thread().interrupt();
      try {
        assertEquals(1, first.get());
        queue.add(1);
      } catch (ExecutionException e) {
        assertInstanceOf(InterruptedException.class, e.getCause());
      }
      assertEquals(1, second.get());
    }
  }

  @ParameterizedTest
  @EnumSource
  @Tag("heavy")
  void racingWaitersLoseNoWakeUpAndNeverPassTheBound(Kind kind) {
    BlockingPQ<Integer> queue = kind.ofInts(2);
    AtomicLong balance = new AtomicLong();
    Threads.run(
        8,
        index -> {
          // Half of each side waits for good, so one lost wake-up hangs the test.
          boolean patient = index < 4;
          for (int i = 1; i <= 2_000; i++) {
            long nanos = patient ? Long.MAX_VALUE : i % 50 * 1000L;
            if (index % 2 == 0) {
              while (!queue.offer(i, nanos, NANOSECONDS)) {
                assertFalse(patient);
              }
              balance.addAndGet(i);
            } else {
              Integer taken = null;
              while (taken == null) {
                taken = queue.poll(nanos, NANOSECONDS);
              }
              balance.addAndGet(-taken);
            }
            assertTrue(queue.size() <= 2);
          }
        });
    assertEquals(0, balance.get());
  }

  @Test
  void virtualThreadsOnOneCarrierAllFinishAndWaitWithoutCpu() throws Exception {
    assertNotNull(Threads.virtual());
    List<String> oneCarrier =
        List.of(
            "-Djdk.virtualThreadScheduler.parallelism=1",
            "-Djdk.virtualThreadScheduler.maxPoolSize=1");
    assertEquals("finished", Jvm.run(oneCarrier, WaitingTest.class));
  }

  public static void main(String[] args) throws Exception {
    for (Kind kind : Kind.values()) {
      BlockingPQ<Integer> queue = kind.ofInts(4);
      AtomicInteger waiting = new AtomicInteger();
      Threads.Running<Void> takers =
          Threads.start(
              () -> {
                Threads.run(
                    Threads.virtual(),
                    5_000,
                    index -> assertTrue(waiting.incrementAndGet() + queue.take() > 0));
                return null;
              });
      Threads.await(() -> waiting.get() == 5_000);
      // The carrier has run every taker by now, so it sleeps once the last one has parked.
      List<Thread> carriers =
          Thread.getAllStackTraces().keySet().stream()
              .filter(thread -> thread.getClass().getSimpleName().equals("CarrierThread"))
              .toList();
      assertEquals(1, carriers.size());
      Threads.await(() -> carriers.get(0).getState() != Thread.State.RUNNABLE);
      Threads.assertAsleep(carriers);

      Threads.run(Threads.virtual(), 5_000, queue::put);
      takers.get();
    }
    System.out.print("finished");
  }
}
