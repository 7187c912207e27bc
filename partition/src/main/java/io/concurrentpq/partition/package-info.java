/** The partition heap: a double-ended queue that distributes its entries. */
@NullMarked
package io.concurrentpq.partition;

import org.jspecify.annotations.NullMarked;
