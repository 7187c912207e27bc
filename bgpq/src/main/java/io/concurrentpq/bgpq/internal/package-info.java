/** The engine of the batched heaps. Not API: anything here may change in any release. */
@NullMarked
package io.concurrentpq.bgpq.internal;

import org.jspecify.annotations.NullMarked;
