/**
 * Provides thread-safe heaps that are designed for inserting and removing entries in large batches.
 *
 * <p>The module needs no JVM flag. With {@code --add-modules jdk.incubator.vector}, the heaps can
 * use SIMD instructions, as {@link io.concurrentpq.bgpq.Kernel} describes. A custom runtime image
 * also needs the {@code jdk.management} module for that choice to be made automatically.
 */
module io.concurrentpq.bgpq {
  requires transitive io.concurrentpq;
  requires org.jctools.core.jdk11;
  requires static com.google.errorprone.annotations;
  requires static jdk.incubator.vector;
  requires static jdk.management;
  requires static org.jspecify;

  exports io.concurrentpq.bgpq;
}
