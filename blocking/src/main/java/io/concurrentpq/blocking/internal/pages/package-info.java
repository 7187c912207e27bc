/** Where a scheduler's timers wait: in pages while they are far, and then ranked. Not API. */
@NullMarked
package io.concurrentpq.blocking.internal.pages;

import org.jspecify.annotations.NullMarked;
