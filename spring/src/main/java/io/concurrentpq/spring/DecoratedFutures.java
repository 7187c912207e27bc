package io.concurrentpq.spring;

import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.Future;
import org.springframework.core.task.TaskDecorator;

/** Remembers the future inside each decorated task, so that a shutdown can cancel it. */
final class DecoratedFutures {

  /** The values are weak too, so that a result is not held until the map is next used. */
  private final Map<Runnable, Reference<Future<?>>> futures =
      Collections.synchronizedMap(new WeakHashMap<>());

  Runnable decorate(Runnable task, TaskDecorator decorator) {
    Runnable decorated = decorator.decorate(task);
    if (decorated != task && task instanceof Future<?> future) {
      futures.put(decorated, new WeakReference<>(future));
    }
    return decorated;
  }

  void cancelFutureOf(Runnable decorated) {
    Reference<Future<?>> reference = futures.remove(decorated);
    Future<?> future = reference == null ? null : reference.get();
    if (future != null) {
      future.cancel(true);
    }
  }
}
