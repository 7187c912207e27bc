package io.concurrentpq.contract;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.ConcurrentPQ;
import io.concurrentpq.Entry;
import io.concurrentpq.Handle;
import io.concurrentpq.MutablePQ;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.Executor;

/**
 * Uses a contract's queue with too little stack, with classes that fail to load or, given no mode,
 * with a full heap. A call that fails must have changed nothing, and another thread must then find
 * all that the model has.
 */
final class ErrorProbe {
  private final QueueContract contract;
  private final SplittableRandom random = new SplittableRandom(1);
  private final Overflow overflow = new Overflow();
  private final List<Handle<Long>> handles = new ArrayList<>();
  private ConcurrentPQ<Long> queue;
  private Model model;

  // Results go to fields, as nothing may be called or allocated after the call itself.
  private final long[] keys = new long[400];
  private final Long[] values = new Long[400];
  private Entry<Long> entry;
  private Handle<Long> handle;
  private boolean done;
  private int count;

  private ErrorProbe(QueueContract contract) {
    this.contract = contract;
  }

  public static void main(String[] args) throws ReflectiveOperationException {
    var constructor = Class.forName(args[0]).getDeclaredConstructor();
    constructor.setAccessible(true);
    ErrorProbe probe = new ErrorProbe((QueueContract) constructor.newInstance());
    // Not on the small stack: loading JCTools' deep class hierarchy can take all of that.
    probe.open(0);
    if (args.length == 1) {
      probe.withFullHeap();
    } else if (args[1].equals("loading")) {
      probe.withFailingLoader();
    } else {
      Overflow.onSmallStack(index -> probe.withFullStack(args[1].equals("warm")));
    }
    System.out.print("intact");
  }

  private void open(int size) {
    queue = contract.create();
    model = new Model(contract.declared());
    handles.clear();
    for (int i = 0; i < size; i++) {
      long key = random.nextInt(1000);
      queue.insert(key, key);
      model.add(key, key);
    }
  }

  private void withFullHeap() {
    open(3000);
    Long value = -1L;
    int[] inserted = {0};
    FullHeap.during(
        48,
        call -> {
          if (call % 3 == 2) {
            queue.insert(5000, value);
            inserted[0]++;
          } else {
            count += queue.deleteMin(keys, values, count, call % 3 == 0 ? 1 : 20);
          }
        });
    for (int i = 0; i < inserted[0]; i++) {
      model.add(5000, value);
    }
    takeBatch();
    Threads.run(1, index -> model.drain(queue));
  }

  private void withFailingLoader() {
    for (int step = 0; step < 3000; step++) {
      step(FailingLoader::untilItLoads, step < 2400);
    }
    // The loader must be the one that the library asks.
    int failures = FailingLoader.failures();
    FailingLoader.untilItLoads(() -> count = Unloaded.class.getName().length());
    assertEquals(failures + 1, FailingLoader.failures());
    Threads.run(1, index -> model.drain(queue));
  }

  private static final class Unloaded {}

  private void withFullStack(boolean warm) {
    Executor deep = call -> overflow.untilItFits(0, call);
    // In a cold JVM, the first calls load the queue's classes.
    for (int step = 0; step < (warm ? Rounds.of(6000, 20_000) : Rounds.of(24, 400)); step++) {
      step(warm ? Runnable::run : deep, step % 4000 < 2000);
    }
    open(500);
    for (int step = 0; step < Rounds.of(120, 300); step++) {
      step(deep, step % 120 < 40);
    }
    assertTrue(overflow.failures() > 100, overflow.failures() + " overflows");
    Threads.run(1, index -> model.drain(queue));
  }

  private void step(Executor caller, boolean filling) {
    Long key = (long) random.nextInt(1000);
    int action = random.nextInt(filling ? 14 : 8);
    MutablePQ<Long> mutable = queue instanceof MutablePQ<Long> own ? own : null;
    if (action == 0) {
      caller.execute(() -> count = queue.deleteMin(keys, values, 0, 30));
      takeBatch();
    } else if (action < 3) {
      caller.execute(() -> entry = queue.deleteMin());
      model.deleted(entry);
    } else if (action == 3) {
      caller.execute(() -> entry = queue.peek());
      model.checkFront(entry);
    } else if (action < 6 && !handles.isEmpty()) {
      Handle<Long> own = handles.get(random.nextInt(handles.size()));
      long old = own.key();
      caller.execute(() -> done = action == 4 ? mutable.remove(own) : mutable.changeKey(own, key));
      if (done) {
        model.remove(old, own.value());
      }
      if (done && action == 5) {
        model.add(key, own.value());
      }
    } else if (action % 2 == 0 && mutable != null) {
      Long value = random.nextLong();
      caller.execute(() -> handle = mutable.add(key, value));
      handles.add(handle);
      model.add(key, value);
    } else {
      caller.execute(() -> queue.insert(key, key));
      model.add(key, key);
    }
    assertEquals(model.size(), queue.size());
  }

  private void takeBatch() {
    for (int i = 0; i < count; i++) {
      model.deleted(new Entry<>(keys[i], values[i]));
    }
  }
}
