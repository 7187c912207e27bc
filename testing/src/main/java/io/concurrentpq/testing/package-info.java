/**
 * Support for testing time-dependent code without sleeping.
 *
 * <p>{@link io.concurrentpq.testing.ManualScheduler} is a {@link
 * java.util.concurrent.ScheduledExecutorService} with a clock that the test controls. Pass it to
 * the code under test in place of a real scheduler, advance the clock, and check the results. Tasks
 * run on the test's own thread, in a repeatable order.
 *
 * <p>Passing a {@code null} argument to a method or constructor in this package causes a {@link
 * java.lang.NullPointerException}, except for the result given to {@code submit(Runnable, T)}.
 */
@NullMarked
package io.concurrentpq.testing;

import org.jspecify.annotations.NullMarked;
