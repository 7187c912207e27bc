package io.concurrentpq.blocking.internal.semaphore;

import java.time.Duration;

/** What has become of a semaphore's requests so far. */
public record Counts(
    long granted, long rejected, long evicted, long abandoned, Duration totalWait) {}
