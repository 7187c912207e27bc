package io.concurrentpq.blocking;

import com.google.common.collect.testing.QueueTestSuiteBuilder;
import com.google.common.collect.testing.TestStringQueueGenerator;
import com.google.common.collect.testing.features.CollectionFeature;
import com.google.common.collect.testing.features.CollectionSize;
import java.io.Serializable;
import java.util.Collections;
import java.util.Queue;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import junit.framework.TestCase;
import junit.framework.TestSuite;
import org.junit.jupiter.api.DynamicContainer;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Guava's suite for queues. */
class CollectionContractTest {

  @TestFactory
  Stream<DynamicNode> guavaSuite() {
    ToLongFunction<String> key = (ToLongFunction<String> & Serializable) text -> text.charAt(0);
    // Everything is due, and of three priorities.
    DelayPQ.Builder<String> timers =
        DelayPQ.dueAt(key).thenBy(text -> text.charAt(0) / 2 - 'b' / 2).clock(() -> 1000);
    return Stream.concat(
        Stream.of(
            suite("natural", BlockingPQ::new),
            suite("weighted", BlockingPQ.keyedBy(key).maximumWeight(1 << 20, key)::build),
            suite("timers", timers::build)),
        Stream.of(Kind.values())
            .map(kind -> suite(kind.name(), kind.builder(key).capacity(100)::build)));
  }

  private static DynamicNode suite(String name, Supplier<Queue<String>> factory) {
    TestStringQueueGenerator generator =
        new TestStringQueueGenerator() {
          @Override
          protected Queue<String> create(String[] elements) {
            Queue<String> queue = factory.get();
            Collections.addAll(queue, elements);
            return queue;
          }
        };
    return adapt(
        QueueTestSuiteBuilder.using(generator)
            .named(name)
            .withFeatures(
                CollectionFeature.GENERAL_PURPOSE,
                CollectionFeature.ALLOWS_NULL_QUERIES,
                factory.get() instanceof Serializable
                    ? CollectionFeature.SERIALIZABLE
                    : CollectionFeature.NONE,
                CollectionSize.ANY)
            .createTestSuite());
  }

  private static DynamicNode adapt(junit.framework.Test test) {
    return test instanceof TestSuite suite
        ? DynamicContainer.dynamicContainer(
            suite.getName(),
            Collections.list(suite.tests()).stream().map(CollectionContractTest::adapt))
        : DynamicTest.dynamicTest(((TestCase) test).getName(), ((TestCase) test)::runBare);
  }
}
