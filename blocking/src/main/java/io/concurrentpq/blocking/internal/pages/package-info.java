/**
 * A scheduler's waiting timers. A timer that is due soon is <i>near</i>, and is <i>ranked</i>: it
 * is kept in exact order. Any other is <i>far</i>, and waits unsorted in a page. Not API.
 */
@NullMarked
package io.concurrentpq.blocking.internal.pages;

import org.jspecify.annotations.NullMarked;
