package io.concurrentpq.blocking.internal.semaphore;

import java.time.Duration;

/** The counts of a semaphore's requests so far, by outcome. */
public record Counts(
    long granted, long rejected, long evicted, long abandoned, Duration totalWait) {}
