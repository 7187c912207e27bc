/** An executor with order per key, fair shares, limits and expiry. */
@NullMarked
package io.concurrentpq.fair;

import org.jspecify.annotations.NullMarked;
