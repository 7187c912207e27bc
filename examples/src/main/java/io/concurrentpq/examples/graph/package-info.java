/** Shortest paths in directed graphs. */
@NullMarked
package io.concurrentpq.examples.graph;

import org.jspecify.annotations.NullMarked;
