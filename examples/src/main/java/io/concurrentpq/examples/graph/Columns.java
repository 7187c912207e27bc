package io.concurrentpq.examples.graph;

import io.concurrentpq.examples.io.Lines;
import io.concurrentpq.examples.io.Row;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Which fields of a table hold what. The header, if any, has {@linkplain Row#names names}. */
record Columns(int tail, int head, int weight, List<String> header) {
  static final String FLAG = "--columns FROM,TO[,WEIGHT]";

  private static final String KIND = "(node|vertex)?(id|name)?";

  /** Pairs of names for the two ends, the surest first: a start and an end may also be times. */
  private static final List<List<String>> ENDS =
      List.of(
          List.of("source" + KIND, "target" + KIND),
          List.of(
              "(source|src|from|tail|origin)" + KIND,
              "(target|dst|dest|destination|to|head)" + KIND),
          List.of("u|(node|vertex|id)[1a]|v1", "v|(node|vertex|id)[2b]|v2"),
          List.of(
              "(source|src|from|tail|origin|start)" + KIND,
              "(target|dst|dest|destination|to|head|end)" + KIND));

  private static final String WEIGHTS = "(edge)?(weights?|w)";
  private static final String LENGTHS = "(edge)?(cost|length|distance|dist)";
  private static final String NO_WEIGHTS =
      "|(edge)?(id|key|index|type|label|name|kind)|.*(timestamp|date|unixts|unixtime).*|time|ts|timeset|year";

  /** Returns the columns that a header names, or null if it does not name both ends. */
  static @Nullable Columns named(Lines lines, List<String> header, Hints hints) {
    for (List<String> ends : ENDS) {
      int tail = Row.column(header, ends.get(0));
      int head = Row.column(header, ends.get(1));
      if (tail >= 0 && head >= 0) {
        int weight = hints.unweighted() ? Edges.NO_WEIGHT : weightOf(lines, header, tail, head);
        return new Columns(tail, head, weight, header);
      }
    }
    return null;
  }

  static boolean namesEnds(List<String> header) {
    return ENDS.stream()
        .anyMatch(ends -> ends.stream().allMatch(end -> Row.column(header, end) >= 0));
  }

  /** Returns the columns that the user has named or numbered. */
  static Columns chosen(Lines lines, List<String> wanted, List<String> header) {
    int[] found = {0, 0, Edges.NO_WEIGHT};
    for (int i = 0; i < wanted.size(); i++) {
      String one = wanted.get(i).strip();
      found[i] = isNumber(one) ? Integer.parseInt(one) - 1 : header.indexOf(Row.name(one));
      if (found[i] < 0) {
        throw lines.error(
            "there is no column " + Lines.quote(one) + "; --columns takes names or numbers from 1");
      }
    }
    if (found[0] == found[1]) {
      throw lines.error("--columns names one column for both ends");
    }
    return new Columns(found[0], found[1], found[2], header);
  }

  /** Returns the columns of a table whose header, if it has one, does not name the ends. */
  static Columns byPosition(Lines lines, List<String> header, int fields) {
    if (fields > 3
        || (fields == 3
            && !header.isEmpty()
            && (header.get(0).matches(NO_WEIGHTS) || header.get(1).matches(NO_WEIGHTS)))) {
      throw lines.error("cannot tell which of " + fields + " columns hold what; pass " + FLAG);
    }
    boolean weighted = fields == 3 && !(header.size() == 3 && header.get(2).matches(NO_WEIGHTS));
    return new Columns(0, 1, weighted ? 2 : Edges.NO_WEIGHT, header);
  }

  static boolean isNumber(String column) {
    return column.strip().matches("\\d{1,4}");
  }

  /** Returns how many fields a row must have. */
  int needed(Hints hints) {
    return 1 + Math.max(hints.unweighted() ? 0 : weight, Math.max(tail, head));
  }

  void report(Edges edges) {
    if (weight != Edges.NO_WEIGHT) {
      edges.weighBy(weight < header.size() ? header.get(weight) : String.valueOf(weight + 1));
    }
  }

  private static int weightOf(Lines lines, List<String> header, int tail, int head) {
    for (String names : List.of(WEIGHTS, LENGTHS, "(?!(" + NO_WEIGHTS + ")$).*")) {
      int[] found =
          IntStream.range(0, header.size())
              .filter(
                  column -> column != tail && column != head && header.get(column).matches(names))
              .toArray();
      boolean sure = names.equals(WEIGHTS) || names.equals(LENGTHS) || header.size() == 3;
      if (found.length == 1 && sure) {
        return found[0];
      } else if (found.length > 0) {
        throw lines.error(
            "cannot tell which column is the weight; pass " + FLAG + " or --unweighted");
      }
    }
    return Edges.NO_WEIGHT;
  }
}
