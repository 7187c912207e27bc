/**
 * Priorities for Spring's {@code @Async} and {@code @Scheduled} methods.
 *
 * <p>{@link io.concurrentpq.spring.PriorityTaskExecutor} replaces Spring's {@code
 * ThreadPoolTaskExecutor}, and {@link io.concurrentpq.spring.PriorityTaskScheduler} replaces its
 * {@code ThreadPoolTaskScheduler}. Each extends the class that it replaces, and is configured in
 * the same way.
 *
 * <p>Each also has an {@code atPriority} method, which returns a view that submits tasks to the
 * same thread pool with a given priority. Declare one view as a bean for each priority that you
 * need, and name that bean in the annotation. Smaller numbers start first, and the default priority
 * is 0.
 */
@NullMarked
package io.concurrentpq.spring;

import org.jspecify.annotations.NullMarked;
