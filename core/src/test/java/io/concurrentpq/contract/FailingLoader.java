package io.concurrentpq.contract;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** A system class loader that runs out of memory the first time that a call needs each class. */
public final class FailingLoader extends URLClassLoader {
  private static final Set<String> refused = new HashSet<>();
  private static volatile Thread caller;

  public FailingLoader(ClassLoader parent) throws MalformedURLException {
    super(new URL[0], parent);
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
      addURL(new File(entry).toURI().toURL());
    }
  }

  /** Runs a probe with the arguments {@code subject} and "loading". It must print "intact" last. */
  public static void inOwnJvm(Class<?> probe, String subject) throws Exception {
    List<String> flags =
        List.of("-Djava.system.class.loader=" + FailingLoader.class.getName(), "-Xint");
    String output = Jvm.run(flags, probe, subject, "loading");
    assertTrue(output.endsWith("intact"), output);
  }

  /** Repeats the call until it returns. */
  public static void untilItLoads(Runnable call) {
    caller = Thread.currentThread();
    try {
      while (true) {
        int before = failures();
        try {
          call.run();
          return;
        } catch (OutOfMemoryError e) {
          if (failures() == before) {
            throw e;
          }
        }
      }
    } finally {
      caller = null;
    }
  }

  public static int failures() {
    return refused.size();
  }

  @Override
  protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
    if (name.equals(FailingLoader.class.getName())) {
      return FailingLoader.class;
    } else if (Thread.currentThread() == caller && refused.add(name)) {
      throw new OutOfMemoryError("no room to load " + name);
    } else if (!name.startsWith("io.concurrentpq.")) {
      return super.loadClass(name, resolve);
    }
    Class<?> loaded = findLoadedClass(name);
    return loaded != null ? loaded : findClass(name);
  }
}
