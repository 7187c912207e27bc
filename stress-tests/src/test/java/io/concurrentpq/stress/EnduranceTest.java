package io.concurrentpq.stress;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.ConcurrentPQ;
import io.concurrentpq.Entry;
import io.concurrentpq.contract.Jvm;
import io.concurrentpq.contract.Memory;
import io.concurrentpq.contract.Rounds;
import io.concurrentpq.contract.Threads;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What shows only after very many threads or calls. The soak profile runs the full lengths. */
class EnduranceTest {

  @Test
  void shortLivedThreadsStrandNothing() {
    int threads = Rounds.of(10_000);
    List<ConcurrentPQ<Long>> queues = Stream.of(Subject.values()).map(Subject::create).toList();
    AtomicLongArray balances = new AtomicLongArray(queues.size());
    for (int wave = 0; wave < threads; wave += 50) {
      long first = wave;
      Threads.run(
          50,
          index -> {
            long key = first + index;
            for (int i = 0; i < queues.size(); i++) {
              queues.get(i).insert(key, key + 1);
              Entry<Long> entry = index % 2 == 0 ? queues.get(i).deleteMin() : null;
              balances.addAndGet(i, key + 1 - (entry == null ? 0 : entry.value()));
            }
          });
    }
    for (int i = 0; i < queues.size(); i++) {
      long left =
          Stream.generate(queues.get(i)::deleteMin)
              .takeWhile(Objects::nonNull)
              .mapToLong(Entry::value)
              .sum();
      assertEquals(balances.get(i), left, queues.get(i).getClass().getName());
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"LINDEN_JONSSON", "LOTAN_SHAVIT", "SPRAYLIST", "MULTIQUEUE", "SNUG"})
  void memoryStaysFlatAtAConstantSize(Subject subject) throws Exception {
    long pairs = Rounds.of(1_000_000, 100_000_000);
    String growth =
        Jvm.run(List.of("-Xmx32m"), EnduranceTest.class, subject.name(), Long.toString(pairs));
    assertTrue(Long.parseLong(growth) < 500_000, growth + " bytes more");
  }

  public static void main(String[] args) {
    ConcurrentPQ<Long> queue = Subject.create(Subject.valueOf(args[0]));
    LongStream.range(0, 1000).forEach(key -> queue.insert(key, key));
    hold(queue, 10_000);
    long before = Memory.used();
    hold(queue, Long.parseLong(args[1]));
    System.out.print(Memory.used() - before);
    assertEquals(1000, queue.size());
  }

  private static void hold(ConcurrentPQ<Long> queue, long pairs) {
    Threads.run(
        2,
        index -> {
          for (long i = 0; i < pairs / 2; i++) {
            Entry<Long> entry = queue.deleteMin();
            queue.insert(entry.key() + ThreadLocalRandom.current().nextInt(1 << 20), entry.value());
          }
        });
  }
}
