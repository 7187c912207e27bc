package io.concurrentpq.examples;

import static java.util.Objects.requireNonNull;

import io.concurrentpq.bgpq.BatchedHeap;
import io.concurrentpq.examples.queues.Team;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** Named results, printed as text or JSON. Values are numbers, booleans, text, or lists. */
final class Figures {
  private final Map<String, Object> values = new LinkedHashMap<>();

  /**
   * Starts the figures of a run that began at the given {@link System#nanoTime} and has just ended.
   */
  static Figures of(Team team, long startNanos) {
    return of(team.queue().toString(), team.threads(), System.nanoTime() - startNanos)
        .putKernelOf(team);
  }

  static Figures of(String queue, int threads, long nanos) {
    return new Figures()
        .put("queue", queue)
        .put("threads", threads)
        .put("millis", BigDecimal.valueOf(nanos / 100_000, 1));
  }

  /** Adds nothing unless the queue is a batched heap. */
  Figures putKernelOf(Team team) {
    return team.queue().isShared() && team.newQueue() instanceof BatchedHeap<?> heap
        ? put("kernel", heap.kernel().name().toLowerCase(Locale.ROOT))
        : this;
  }

  Figures put(String name, Object value) {
    values.put(name, value);
    return this;
  }

  Object get(String name) {
    return requireNonNull(values.get(name));
  }

  String toText() {
    return values.entrySet().stream()
        .map(entry -> "%-12s %s".formatted(entry.getKey(), plain(entry.getValue())))
        .collect(Collectors.joining(System.lineSeparator()));
  }

  String toJson() {
    return values.entrySet().stream()
        .map(entry -> json(entry.getKey()) + ":" + json(entry.getValue()))
        .collect(Collectors.joining(",", "{", "}"));
  }

  private static String json(Object value) {
    if (value instanceof Figures figures) {
      return figures.toJson();
    } else if (value instanceof List<?> list) {
      return list.stream().map(Figures::json).collect(Collectors.joining(",", "[", "]"));
    }
    return value instanceof Number || value instanceof Boolean
        ? plain(value)
        : '"' + escaped(value.toString()) + '"';
  }

  private static String escaped(String text) {
    return text.chars()
        .mapToObj(
            c ->
                c < ' ' || c > '~' || c == '"' || c == '\\'
                    ? "\\u%04x".formatted(c)
                    : Character.toString(c))
        .collect(Collectors.joining());
  }

  @Override
  public String toString() {
    return toJson();
  }

  private static String plain(Object value) {
    return value instanceof BigDecimal decimal ? decimal.toPlainString() : value.toString();
  }
}
