/** Runs of entries, the sort-split on them, and its two kernels. */
@NullMarked
package io.concurrentpq.bgpq.internal.kernel;

import org.jspecify.annotations.NullMarked;
