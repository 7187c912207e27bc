/**
 * Provides versions of Spring's task executor and task scheduler that support priorities.
 *
 * <p>The application supplies Spring Framework 6.2 or 7. This module has no auto-configuration:
 * declare the classes of {@link io.concurrentpq.spring} as beans.
 */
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
