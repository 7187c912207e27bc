/**
 * Finds a leaf by its number or its bound, and names positions in it. Nothing here sees an entry.
 */
@NullMarked
package io.concurrentpq.partition.internal.directory;

import org.jspecify.annotations.NullMarked;
