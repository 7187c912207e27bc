/** The batched SIMD heap. */
module io.concurrentpq.bgpq {
  requires transitive io.concurrentpq;
  requires org.jctools.core.jdk11;
  requires static com.google.errorprone.annotations;
  requires static jdk.incubator.vector;
  requires static jdk.management;
  requires static org.jspecify;

  exports io.concurrentpq.bgpq;
}
