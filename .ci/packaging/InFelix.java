import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.felix.framework.FrameworkFactory;
import org.osgi.framework.Bundle;
import org.osgi.framework.Constants;
import org.osgi.framework.launch.Framework;

/** Starts the given jars as bundles, and runs the consumer in the last of them. */
final class InFelix {

  public static void main(String[] jars) throws Exception {
    // Spring's jars are not bundles, so the framework exports their packages from its class path.
    String spring =
        Stream.of("core.task", "scheduling", "scheduling.concurrent", "util")
            .map(name -> "org.springframework." + name)
            .collect(Collectors.joining(","));
    Framework framework =
        new FrameworkFactory()
            .newFramework(
                Map.of(
                    Constants.FRAMEWORK_STORAGE_CLEAN,
                    Constants.FRAMEWORK_STORAGE_CLEAN_ONFIRSTINIT,
                    Constants.FRAMEWORK_SYSTEMPACKAGES_EXTRA,
                    spring));
    framework.start();
    try {
      List<Bundle> bundles = new ArrayList<>();
      for (String jar : jars) {
        bundles.add(framework.getBundleContext().installBundle(Path.of(jar).toUri().toString()));
      }
      for (Bundle bundle : bundles) {
        if (bundle.getSymbolicName() == null) {
          throw new AssertionError(bundle.getLocation() + " has no bundle headers");
        }
        bundle.start();
      }
      bundles
          .get(bundles.size() - 1)
          .loadClass("consumer.WithSpring")
          .getMethod("main", String[].class)
          .invoke(null, (Object) new String[0]);
    } finally {
      framework.stop();
      framework.waitForStop(0);
    }
  }
}
