/** A* on grid maps. */
@NullMarked
package io.concurrentpq.examples.grid;

import org.jspecify.annotations.NullMarked;
