/**
 * Thread-safe binary heaps with a separate lock for each position in the heap, so that several
 * threads can reorder different parts of it at once.
 *
 * <p>{@link io.concurrentpq.champ.ChampHeap} can change the key of a queued entry, or remove it,
 * through a handle. {@link io.concurrentpq.champ.HuntHeap} is an earlier design without handles.
 * Both keep exact key order. For general use, start with {@code PartitionHeap} from the {@code
 * io.concurrentpq.partition} module.
 *
 * <p>Passing a {@code null} argument to a method in this package causes a {@link
 * java.lang.NullPointerException}.
 */
@NullMarked
package io.concurrentpq.champ;

import org.jspecify.annotations.NullMarked;
