package io.concurrentpq.examples.graph;

import io.concurrentpq.examples.io.DecimalSign;
import io.concurrentpq.examples.io.Dialect;
import io.concurrentpq.examples.io.Lines;
import io.concurrentpq.examples.io.Row;
import io.concurrentpq.examples.io.Spelling;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Numbers the vertices of a file as their ids, or names, first appear. */
final class VertexIds {
  private static final Pattern WHOLE =
      Pattern.compile("\\+?\\d{1,18}(\\.0*)?|\\d(\\.\\d+)?[eE]\\+?0?\\d");

  private static final int WARNINGS_SHOWN = 5;

  private final Lines lines;
  private final List<String> warnings;

  /** By {@linkplain Spelling#fold folded} name. */
  private final Map<String, Integer> numbersByName = new HashMap<>();

  /** Each name as it was first spelled. */
  private final List<String> names = new ArrayList<>();

  /** A name such as 1.500, which some decimal sign would make this id. */
  private record Lookalike(String name, long line, long id) {}

  private final List<Lookalike> lookalikes = new ArrayList<>();

  /** Random, so that no file can make the ids collide. */
  private final long multiplier = ThreadLocalRandom.current().nextLong() | 1;

  /** An open-addressed table of an id's number plus one. */
  private int[] table = new int[1024];

  private long[] ids = new long[512];
  private int count;

  VertexIds(Lines lines, List<String> warnings) {
    this.warnings = warnings;
    this.lines = lines;
  }

  /** Returns the id that a text spells, or -1 if it is a name. So 7, 07 and 7.0 are one vertex. */
  static long parse(String text, @Nullable DecimalSign sign) {
    if (sign != null) {
      return whole(text, sign);
    }
    try {
      return WHOLE.matcher(text).matches()
          ? new BigDecimal(text).longValueExact()
          : Math.max(-1, Long.parseLong(text.length() == 19 ? text : "-1"));
    } catch (ArithmeticException | NumberFormatException notWhole) {
      return -1;
    }
  }

  private static long whole(String text, DecimalSign sign) {
    BigDecimal number = sign.read(text);
    if (number == null || text.startsWith("-")) {
      return -1;
    }
    // Without its marks the number must pass as any other id does: 12e34 stays a name.
    return parse(text.matches(".*[eE].*") ? text.replace(',', '.') : number.toPlainString(), null);
  }

  boolean hasNames() {
    return !numbersByName.isEmpty();
  }

  int of(Row row, int field) {
    long id = row.digits(field);
    return id >= 0 ? number(id) : of(row.text(field), lines.number());
  }

  int of(String spelled, long line) {
    String text = Spelling.fold(spelled);
    Integer known = numbersByName.get(text);
    DecimalSign sign = lines.dialect().decimalSign();
    if (known != null) {
      return known;
    } else if (text.isEmpty()) {
      throw lines.error(line, "the vertex id is empty");
    } else if (Row.isSpreadsheetError(text)) {
      throw lines.error(
          line, "the vertex id " + Lines.quote(text) + " is a spreadsheet's error value");
    } else if (text.indexOf(Lines.UNDECODABLE) >= 0) {
      throw lines.error(line, "the name " + Lines.quote(text) + " is garbled");
    } else if (text.indexOf(Lines.ESCAPE) >= 0) {
      throw lines.error(line, "the name " + Lines.quote(text) + " " + Lines.HAS_ESCAPES);
    } else if (sign == null && text.matches("[1-9]\\d{0,2}\\.000")) {
      throw lines.error(
          line, "the vertex id '" + text + "' could be in thousands; " + Dialect.ASK_FOR_SIGN);
    }
    long id = parse(text, sign);
    if (id >= 0) {
      return number(id);
    } else if (sign == null && Character.isDigit(text.charAt(0))) {
      noteLookalike(text, line);
    }
    int number = number(Graph.idOfName(names.size()));
    numbersByName.put(text, number);
    names.add(spelled);
    return number;
  }

  private void noteLookalike(String name, long line) {
    for (DecimalSign sign : DecimalSign.values()) {
      long id = whole(name, sign);
      if (id >= 0) {
        lookalikes.add(new Lookalike(name, line, id));
      }
    }
  }

  Graph toGraph(ArcList arcs) {
    if (count == 0) {
      throw lines.error("the file has no arcs");
    }
    for (Lookalike one : lookalikes) {
      if (table[find(one.id)] != 0) {
        throw lines.error(
            one.line,
            "the vertex %s could be a name or the vertex %s; %s"
                .formatted(Lines.quote(one.name), one.id, Dialect.ASK_FOR_SIGN));
      }
    }
    warnOfSimilarNames();
    long[] ascending = Arrays.copyOf(ids, count);
    Arrays.sort(ascending);
    int[] vertexOf = new int[count];
    for (int vertex = 0; vertex < count; vertex++) {
      vertexOf[number(ascending[vertex])] = vertex;
    }
    return arcs.toGraph(ascending, List.copyOf(names), number -> vertexOf[number]);
  }

  /** Names that differ only in case or spacing are different vertices, but often by mistake. */
  private void warnOfSimilarNames() {
    Map<String, String> firstByOutline = new HashMap<>();
    int pairs = 0;
    for (String name : names) {
      String first = firstByOutline.putIfAbsent(Spelling.outline(name), name);
      if (first != null && pairs++ < WARNINGS_SHOWN) {
        warnings.add(
            "%s and %s differ only in case or spacing, and are read as two vertices"
                .formatted(Lines.quote(first), Lines.quote(name)));
      }
    }
    if (pairs > WARNINGS_SHOWN) {
      warnings.add("the same holds for " + (pairs - WARNINGS_SHOWN) + " more names");
    }
  }

  private int number(long id) {
    int slot = find(id);
    if (table[slot] != 0) {
      return table[slot] - 1;
    }
    if (count == ArcList.MAX_VERTICES) {
      throw lines.error("there are more vertices than the limit of " + ArcList.MAX_VERTICES);
    }
    ids[count++] = id;
    table[slot] = count;
    if (count == ids.length) {
      ids = Arrays.copyOf(ids, 2 * count);
      table = new int[2 * ids.length];
      for (int i = 0; i < count; i++) {
        table[find(ids[i])] = i + 1;
      }
    }
    return count - 1;
  }

  private int find(long id) {
    long mixed = id * multiplier;
    int slot = (int) (((mixed ^ (mixed >>> 32)) * multiplier) >>> 33) & (table.length - 1);
    while (table[slot] != 0 && ids[table[slot] - 1] != id) {
      slot = (slot + 1) & (table.length - 1);
    }
    return slot;
  }
}
