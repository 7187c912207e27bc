package io.concurrentpq.fair.internal.dispatch;

import java.util.concurrent.Executor;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadFactory;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Where and by which clock tasks run. A null executor or null timers mean our own. */
public record Options(
    @Nullable Executor executor,
    @Nullable ScheduledExecutorService timers,
    LongSupplier nanoTime,
    @Nullable ThreadFactory threadFactory) {}
