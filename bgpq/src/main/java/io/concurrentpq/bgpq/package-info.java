/** Heaps whose nodes hold sorted batches of entries, merged with SIMD instructions. */
@NullMarked
package io.concurrentpq.bgpq;

import org.jspecify.annotations.NullMarked;
