package io.concurrentpq.blocking.internal.queue;

import org.jspecify.annotations.Nullable;

/** An element on its way into a queue with options, and what was read from it. */
record Offer<E>(E element, long key, long weight, @Nullable Object id, int hash) {}
