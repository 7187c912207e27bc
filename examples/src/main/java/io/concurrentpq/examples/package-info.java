/** The {@code cpq} command. */
@NullMarked
package io.concurrentpq.examples;

import org.jspecify.annotations.NullMarked;
