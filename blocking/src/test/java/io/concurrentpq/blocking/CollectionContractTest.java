package io.concurrentpq.blocking;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.testing.QueueTestSuiteBuilder;
import com.google.common.collect.testing.TestStringQueueGenerator;
import com.google.common.collect.testing.features.CollectionFeature;
import com.google.common.collect.testing.features.CollectionSize;
import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import java.util.Queue;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import junit.framework.TestResult;
import junit.framework.TestSuite;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Guava's suite for queues. */
class CollectionContractTest {

  static Stream<Named<Supplier<Queue<String>>>> queues() {
    ToLongFunction<String> key = (ToLongFunction<String> & Serializable) text -> text.charAt(0);
    // Everything is due, and of three priorities.
    DelayPQ.Builder<String> timers =
        DelayPQ.dueAt(key).thenBy(text -> text.charAt(0) / 2 - 'b' / 2).clock(() -> 1000);
    return Stream.concat(
        Stream.of(
            Named.of("natural", BlockingPQ::new),
            Named.of("weighted", BlockingPQ.keyedBy(key).maximumWeight(1 << 20, key)::build),
            Named.of("timers", timers::build)),
        Stream.of(Kind.values())
            .map(kind -> Named.of(kind.name(), kind.builder(key).capacity(100)::build)));
  }

  /** As one test, since PIT would build the whole suite again for each of its cases. */
  @ParameterizedTest
  @MethodSource("queues")
  void passesEveryCase(Supplier<Queue<String>> factory) {
    TestResult result = new TestResult();
    suite(factory).run(result);
    assertTrue(result.runCount() > 200, result.runCount() + " cases");
    assertEquals(List.of(), Collections.list(result.errors()));
    assertEquals(List.of(), Collections.list(result.failures()));
  }

  private static TestSuite suite(Supplier<Queue<String>> factory) {
    TestStringQueueGenerator generator =
        new TestStringQueueGenerator() {
          @Override
          protected Queue<String> create(String[] elements) {
            Queue<String> queue = factory.get();
            Collections.addAll(queue, elements);
            return queue;
          }
        };
    return QueueTestSuiteBuilder.using(generator)
        .named("queue")
        .withFeatures(
            CollectionFeature.GENERAL_PURPOSE,
            CollectionFeature.ALLOWS_NULL_QUERIES,
            factory.get() instanceof Serializable
                ? CollectionFeature.SERIALIZABLE
                : CollectionFeature.NONE,
            CollectionSize.ANY)
        .createTestSuite();
  }
}
