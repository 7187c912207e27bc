package io.concurrentpq.blocking;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.concurrent.TimeUnit.DAYS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.contract.Threads;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Future;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A park throws, as under BlockHound, before or just after its thread is signalled. */
class ThrowingWaitTest {
  private static final ClassLoader LOADER = new RedirectingLoader();

  @ParameterizedTest
  @ValueSource(strings = {"takers", "putters", "aFutureBehind", "aPredicate"})
  void theWaitLeavesNothingBehind(String scenario) throws Exception {
    Method method = LOADER.loadClass(Scenarios.class.getName()).getDeclaredMethod(scenario);
    method.setAccessible(true);
    method.invoke(null);
  }

  /** Runs in the redirecting loader. */
  static final class Scenarios {
    static void takers() throws Exception {
      takers(false);
      takers(true);
    }

    private static void takers(boolean signalled) throws Exception {
      for (BlockingQueue<Integer> queue :
          List.of(Kind.KEYED.ofInts(), DelayPQ.<Integer>dueAt(n -> n).clock(() -> 9).build())) {
        List<Threads.Running<Integer>> behind = new ArrayList<>();
        Parking.forbidOnce(
            () -> {
              behind.add(Threads.start(queue::take).parked());
              assertTrue(!signalled || queue.add(1));
            });
        assertThrows(Forbidden.class, signalled ? queue::take : () -> queue.poll(1, DAYS));
        assertTrue(signalled || queue.add(1));
        assertEquals(1, behind.get(0).get());
      }
    }

    static void putters() throws Exception {
      putters(false);
      putters(true);
    }

    private static void putters(boolean signalled) throws Exception {
      for (BlockingPQ<Integer> queue :
          List.of(
              Kind.KEYED.ofInts(1),
              Kind.KEYED.builder(Integer::longValue).maximumWeight(1, n -> 1).build(),
              Kind.KEYED.builder(Integer::longValue).capacity(1).evicting(n -> {}).build())) {
        queue.add(1);
        List<Threads.Running<Boolean>> behind = new ArrayList<>();
        Parking.forbidOnce(
            () -> {
              behind.add(Threads.start(() -> queue.offer(3, 1, DAYS)).parked());
              assertTrue(!signalled || queue.remove(1));
            });
        assertThrows(Forbidden.class, () -> queue.put(2));
        assertTrue(signalled || queue.remove(1));
        assertTrue(behind.get(0).get());
        assertEquals(List.of(3), Kind.drain(queue));
      }
    }

    /** The thread has been handed its element by then, and must not drop it. */
    static void aFutureBehind() throws Exception {
      BlockingPQ<Integer> queue = Kind.KEYED.ofInts();
      List<Future<Integer>> behind = new ArrayList<>();
      Parking.forbidOnce(() -> assertTrue(behind.add(queue.takeAsync()) && queue.add(1)));
      assertEquals(1, queue.take());
      assertFalse(behind.get(0).isDone());
      queue.add(2);
      assertEquals(2, behind.get(0).get());
    }

    static void aPredicate() throws Exception {
      BlockingPQ<Integer> queue = Kind.KEYED.ofInts(1);
      queue.add(1);
      Parking.forbidOnce(() -> {});
      assertThrows(Forbidden.class, () -> queue.removeIf(n -> offerPatiently(queue)));
      Threads.Running<Boolean> putter = Threads.start(() -> offerPatiently(queue)).parked();
      assertEquals(1, queue.take());
      assertTrue(putter.get());
    }

    private static boolean offerPatiently(BlockingQueue<Integer> queue) {
      try {
        return queue.offer(2, 1, DAYS);
      } catch (InterruptedException e) {
        throw new AssertionError(e);
      }
    }
  }

  static final class Forbidden extends Error {
    private static final long serialVersionUID = 1;
  }

  /** Stands in for {@link LockSupport}. */
  public static final class Parking {
    private static volatile Thread forbidden;
    private static Runnable meanwhile;

    private Parking() {}

    /** The caller's next park runs the action, and throws. */
    static void forbidOnce(Runnable action) {
      meanwhile = action;
      forbidden = Thread.currentThread();
    }

    public static void park(Object blocker) {
      parkNanos(blocker, Long.MAX_VALUE);
    }

    public static void parkNanos(Object blocker, long nanos) {
      if (forbidden == Thread.currentThread()) {
        forbidden = null;
        meanwhile.run();
        throw new Forbidden();
      }
      LockSupport.parkNanos(blocker, nanos);
    }
  }

  /** Loads the library anew, with {@link Parking} as what a waiting call parks on. */
  private static final class RedirectingLoader extends ClassLoader {
    RedirectingLoader() {
      super(ThrowingWaitTest.class.getClassLoader());
    }

    @Override
    protected synchronized Class<?> loadClass(String name, boolean resolve)
        throws ClassNotFoundException {
      Class<?> loaded = findLoadedClass(name);
      if (loaded != null || !name.startsWith("io.concurrentpq.")) {
        return loaded != null ? loaded : super.loadClass(name, resolve);
      }
      try (InputStream file = getResourceAsStream(name.replace('.', '/') + ".class")) {
        String code = new String(file.readAllBytes(), ISO_8859_1);
        if (name.endsWith(".Sleeper")) {
          code = code.replace(constant(LockSupport.class), constant(Parking.class));
        }
        return defineClass(name, code.getBytes(ISO_8859_1), 0, code.length());
      } catch (IOException e) {
        throw new ClassNotFoundException(name, e);
      }
    }

    /** Returns a class's name as a class file has it, after two bytes of length. */
    private static String constant(Class<?> type) {
      return "\0" + (char) type.getName().length() + type.getName().replace('.', '/');
    }
  }
}
