package io.concurrentpq.blocking;

/**
 * The right to use part of a limited resource, held until it is closed.
 *
 * <pre>{@code
 * try (Permit permit = database.acquire(priority)) {
 *   runQuery();
 * }
 * }</pre>
 *
 * <p>A permit is thread-safe, and does not belong to the thread that acquired it. Closing it
 * <i>happens-before</i> the grants that this allows.
 */
public interface Permit extends AutoCloseable {
  /** Gives the permit back. Any thread may call this, and a second call does nothing. */
  @Override
  void close();
}
