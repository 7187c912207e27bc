package io.concurrentpq.contract;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.concurrentpq.ConcurrentPQ;
import io.concurrentpq.Entry;

/**
 * Run in a small heap: fills a contract's queue until allocation fails, then checks what it holds.
 */
final class OutOfMemoryProbe {

  /** Each failure drops one, which makes room for going on. */
  private static final byte[][] ballast = new byte[2][2 << 20];

  private OutOfMemoryProbe() {}

  public static void main(String[] args) throws ReflectiveOperationException {
    var constructor = Class.forName(args[0]).getDeclaredConstructor();
    constructor.setAccessible(true);
    ConcurrentPQ<String> queue = ((QueueContract) constructor.newInstance()).create();
    String value = "value";
    queue.insert(0, value);
    queue.deleteMin();
    long inserted = 0;
    for (int failures = 0; failures < ballast.length; failures++) {
      try {
        while (true) {
          queue.insert(inserted, value);
          inserted++;
        }
      } catch (OutOfMemoryError expected) {
        ballast[failures] = null;
      }
    }
    long count = 0;
    long sum = 0;
    for (Entry<String> entry = queue.deleteMin(); entry != null; entry = queue.deleteMin()) {
      count++;
      sum += entry.key();
    }
    assertEquals(inserted, count);
    assertEquals(inserted * (inserted - 1) / 2, sum);
    System.out.print("intact");
  }
}
