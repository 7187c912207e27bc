/** The kinds of task, and their futures. Start at {@code Submitter}. */
@NullMarked
package io.concurrentpq.fair.internal.tasks;

import org.jspecify.annotations.NullMarked;
