/** Spring's task executor and task scheduler, with priorities. */
// Spring's jars have module names, but no descriptors.
@SuppressWarnings({"requires-automatic", "requires-transitive-automatic"})
module io.concurrentpq.spring {
  requires transitive io.concurrentpq.blocking;
  requires transitive spring.beans;
  requires transitive spring.context;
  requires transitive spring.core;
  requires static org.jspecify;

  exports io.concurrentpq.spring;
}
