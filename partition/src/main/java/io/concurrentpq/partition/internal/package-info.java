/**
 * The unlocked structures under the partition heap, the blocking queues, the shards of the relaxed
 * queues, the fair executor and the manual scheduler. Not API: anything here may change in any
 * release.
 *
 * <p>Every class that moves an entry is in this package. A move changes a leaf, a node and the
 * counts together. The packages below only say where things are ({@code directory}) and in which
 * order they leave ({@code order}). Only they write their own fields.
 *
 * <p>Nothing here guards against a stack overflow. A caller checks the stack at its own entry.
 */
@NullMarked
package io.concurrentpq.partition.internal;

import org.jspecify.annotations.NullMarked;
