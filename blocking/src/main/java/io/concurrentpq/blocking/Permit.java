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
 * <p>A permit is thread-safe, and does not belong to the thread that acquired it.
 *
 * <p>Memory consistency effects: what a thread does before it closes a permit <i>happens-before</i>
 * what another thread does after it acquires a permit that was granted as a result.
 *
 * @see PrioritySemaphore
 */
public interface Permit extends AutoCloseable {
  /**
   * Releases this permit. Any thread may call this method, and calls after the first have no
   * effect.
   */
  @Override
  void close();
}
