package io.concurrentpq.benchmarks;

import java.util.concurrent.ThreadFactory;

/** Reaches JDK 21's virtual threads from code that is compiled for Java 17. */
public final class VirtualThreads {

  private VirtualThreads() {}

  public static ThreadFactory factory() throws ReflectiveOperationException {
    Object builder = Thread.class.getMethod("ofVirtual").invoke(null);
    return (ThreadFactory)
        Class.forName("java.lang.Thread$Builder").getMethod("factory").invoke(builder);
  }
}
