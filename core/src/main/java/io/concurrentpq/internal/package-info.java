/** What the queue modules share. Not API: anything here may change in any release. */
@NullMarked
package io.concurrentpq.internal;

import org.jspecify.annotations.NullMarked;
