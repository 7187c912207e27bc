package io.concurrentpq.internal;

/** Passes on what a user's code has thrown. */
public final class Throwables {
  private Throwables() {}

  /**
   * Throws the failure unchanged, even if it is a checked exception. The return type lets a caller
   * write {@code throw rethrow(failure)}.
   */
  public static RuntimeException rethrow(Throwable failure) {
    throw Throwables.<RuntimeException>throwAs(failure);
  }

  /** Gives the failure to this thread's uncaught-exception handler, and lets the thread go on. */
  public static void reportUncaught(Throwable failure) {
    try {
      Thread thread = Thread.currentThread();
      thread.getUncaughtExceptionHandler().uncaughtException(thread, failure);
    } catch (Throwable e) {
      // There is nobody left to tell, and the JVM ignores what a handler throws too.
    }
  }

  @SuppressWarnings("unchecked")
  private static <T extends Throwable> RuntimeException throwAs(Throwable failure) throws T {
    throw (T) failure;
  }
}
