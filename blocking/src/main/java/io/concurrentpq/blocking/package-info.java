/** Replacements for the JDK's blocking priority and delay queues, and the pools over them. */
@NullMarked
package io.concurrentpq.blocking;

import org.jspecify.annotations.NullMarked;
