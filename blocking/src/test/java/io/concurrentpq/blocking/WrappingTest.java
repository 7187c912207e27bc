package io.concurrentpq.blocking;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** How both pools apply a builder's {@code wrapping}. */
class WrappingTest extends BusyPoolFixture {

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aWrapperCarriesTheCallersContextOnce(boolean scheduler) throws Exception {
    ThreadLocal<String> user = new ThreadLocal<>();
    AtomicInteger calls = new AtomicInteger();
    UnaryOperator<Runnable> wrapper =
        task -> {
          calls.incrementAndGet();
          String caller = user.get();
          return () -> {
            user.set(caller);
            try {
              task.run();
            } catch (Exception swallowed) {
              ran.add(swallowed.getClass());
            }
          };
        };
    ThreadPoolExecutor pool =
        scheduler
            ? PriorityScheduler.builder().wrapping(wrapper).build()
            : PriorityExecutor.builder().maximumPoolSize(1).wrapping(wrapper).build();
    user.set("ann");
    assertEquals("ann", pool.submit(user::get).get());
    user.set("bob");
    assertEquals("bob", pool.invokeAll(List.<Callable<String>>of(user::get)).get(0).get());
    assertEquals("bob", pool.<String>invokeAny(List.of(user::get)));
    Future<?> failed =
        pool.submit(
            () -> {
              throw new TimeoutException();
            });
    assertInstanceOf(
        TimeoutException.class, assertThrows(ExecutionException.class, failed::get).getCause());
    user.set("cy");
    pool.execute(() -> ran.add(user.get()));
    finish(pool);
    assertEquals(List.of(TimeoutException.class, "cy"), ran);
    assertEquals(5, calls.get());
  }

  @Test
  @Tag("no-agents")
  void underWrappingTheQueueAndThePolicyStillShowTheCallersTask() {
    PriorityExecutor pool =
        PriorityExecutor.builder()
            .queueCapacity(3)
            .wrapping(task -> new FutureTask<>(task, null))
            .rejectionPolicy((task, same) -> ran.add(task))
            .build();
    pool.pause();
    List<Runnable> tasks = List.of(note(0), note(1), note(2), note(3));
    tasks.forEach(pool::execute);
    assertEquals(List.of(tasks.get(3)), ran);
    assertSame(tasks.get(0), pool.getQueue().peek());
    assertTrue(pool.getQueue().contains(tasks.get(1)) && pool.remove(tasks.get(1)));
    assertEquals(List.of(tasks.get(0), tasks.get(2)), pool.shutdownNow());
    assertThrows(
        NullPointerException.class,
        () -> PriorityExecutor.builder().wrapping(task -> null).build().execute(note(0)));
  }
}
