package io.concurrentpq.fair;

import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.concurrent.CompletableFuture;

/** Reads futures that should be done by now. */
final class Outcome {

  private Outcome() {}

  static Throwable failureOf(CompletableFuture<?> future) {
    assertTrue(future.isCompletedExceptionally(), future::toString);
    return future.handle((value, failure) -> failure).join();
  }

  static void assertFails(Class<? extends Throwable> type, String words, CompletableFuture<?> f) {
    String message = assertInstanceOf(type, failureOf(f)).getMessage();
    assertTrue(message.contains(words), message);
  }
}
