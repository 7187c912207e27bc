package io.concurrentpq.blocking.internal.queue;

import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** The settings that need an {@link Admission}. A null function is an option not taken. */
public record Options<E>(
    long maximumWeight,
    @Nullable ToLongFunction<? super E> weigher,
    @Nullable Consumer<? super E> listener,
    @Nullable Function<? super E, ?> id,
    @Nullable BinaryOperator<E> merge) {

  public static <E> Options<E> none() {
    return new Options<>(0, null, null, null, null);
  }

  boolean isPlain() {
    return weigher == null && listener == null && id == null;
  }
}
