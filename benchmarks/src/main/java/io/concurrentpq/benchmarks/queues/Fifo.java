package io.concurrentpq.benchmarks.queues;

import io.concurrentpq.benchmarks.Defaults;
import io.concurrentpq.worklist.BrokerQueue;
import java.util.Collections;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import org.jctools.queues.varhandle.MpmcVarHandleArrayQueue;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/**
 * Bounded FIFO queues, half full. An operation is an offer and a poll, as in the broker queue's
 * paper.
 */
public class Fifo extends Defaults {
  private static final int CAPACITY = 1024;

  @Param({"broker", "array-blocking", "jctools-mpmc"})
  public String queue;

  private Queue<Object> fifo;

  @Setup
  public void fill() {
    fifo =
        switch (queue) {
          case "broker" -> new BrokerQueue<>(CAPACITY);
          case "array-blocking" -> new ArrayBlockingQueue<>(CAPACITY);
          case "jctools-mpmc" -> new MpmcVarHandleArrayQueue<>(CAPACITY);
          default -> throw new IllegalArgumentException("unknown queue: " + queue);
        };
    fifo.addAll(Collections.nCopies(CAPACITY / 2, this));
  }

  @Benchmark
  public Object pair() {
    fifo.add(this);
    return fifo.remove();
  }
}
