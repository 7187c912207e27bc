package io.concurrentpq.blocking;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.function.ToLongFunction;

/** The four engines behind the queue. */
enum Kind {
  COMPARING,
  COMPARING_FIFO,
  KEYED,
  KEYED_FIFO;

  boolean isKeyed() {
    return this == KEYED || this == KEYED_FIFO;
  }

  boolean isFifo() {
    return this == COMPARING_FIFO || this == KEYED_FIFO;
  }

  <E> BlockingPQ.Builder<E> builder(ToLongFunction<E> key) {
    BlockingPQ.Builder<E> builder =
        isKeyed() ? BlockingPQ.keyedBy(key) : BlockingPQ.comparing(Comparator.comparingLong(key));
    return isFifo() ? builder.fifoTies() : builder;
  }

  BlockingPQ<Integer> ofInts(int capacity) {
    return builder(Integer::longValue).capacity(capacity).build();
  }

  BlockingPQ<Integer> ofInts() {
    return builder(Integer::longValue).build();
  }

  static <E> List<E> drain(BlockingQueue<E> queue) {
    List<E> all = new ArrayList<>();
    queue.drainTo(all);
    return all;
  }
}
