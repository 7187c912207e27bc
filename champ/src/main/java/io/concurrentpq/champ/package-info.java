/** Binary heaps with a lock per slot: CHAMP, which has mutable priorities, and Hunt's heap. */
@NullMarked
package io.concurrentpq.champ;

import org.jspecify.annotations.NullMarked;
