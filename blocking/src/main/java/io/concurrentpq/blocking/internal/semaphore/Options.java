package io.concurrentpq.blocking.internal.semaphore;

import java.util.function.LongSupplier;

/** What a semaphore is built from. Waiters do not age if {@code nanosPerLevel} is 0. */
public record Options(long limit, int queueCapacity, long nanosPerLevel, LongSupplier clock) {}
