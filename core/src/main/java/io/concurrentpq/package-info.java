/** The interfaces of the concurrent priority queues, and mappings onto their {@code long} keys. */
@NullMarked
package io.concurrentpq;

import org.jspecify.annotations.NullMarked;
