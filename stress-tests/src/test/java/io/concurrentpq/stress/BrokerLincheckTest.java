package io.concurrentpq.stress;

import static io.concurrentpq.stress.Linearizability.Call.call;

import io.concurrentpq.worklist.BrokerQueue;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;

class BrokerLincheckTest extends LincheckSuite {

  @Override
  Linearizability scenarios() {
    return new Linearizability(Actual.class, Model.class)
        .random(
            24,
            random -> List.of(call("open", random.nextInt(1, 3))),
            random ->
                switch (random.nextInt(8)) {
                  case 0 -> call("peek");
                  case 1 -> call("size");
                  case 2, 3, 4 -> call("poll");
                  default -> call("offer", random.nextInt(1000));
                });
  }

  public static class Actual {
    Queue<Integer> queue;

    public void open(int capacity) {
      queue = new BrokerQueue<>(capacity);
    }

    public boolean offer(int element) {
      return queue.offer(element);
    }

    public Integer poll() {
      return queue.poll();
    }

    public Integer peek() {
      return queue.peek();
    }

    public int size() {
      return queue.size();
    }

    public List<Integer> drain() {
      return Arrays.asList(poll(), poll(), poll());
    }
  }

  public static final class Model extends Actual {
    @Override
    public void open(int capacity) {
      queue = new ArrayBlockingQueue<>(capacity);
    }
  }
}
