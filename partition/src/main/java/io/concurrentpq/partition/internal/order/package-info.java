/**
 * Works out the order of {@code long} keys, as a list of their indexes. Nothing here moves an
 * entry.
 */
@NullMarked
package io.concurrentpq.partition.internal.order;

import org.jspecify.annotations.NullMarked;
