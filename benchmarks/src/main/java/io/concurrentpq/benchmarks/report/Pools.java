package io.concurrentpq.benchmarks.report;

import java.util.List;

/** The executor beside the JDK's pools, and the queues under a server's many threads. */
final class Pools {
  private final Comparisons rows;

  Pools(Lab lab, Page page) {
    this.rows = new Comparisons(lab, page);
  }

  void write() {
    for (String peer : List.of("jdk-pool-on-pbq", "jdk-fixed-pool", "fork-join")) {
      rows.table("Tasks of 1 µs, beside: " + Names.of(peer));
      for (int workers : List.of(2, 16)) {
        rows.over(peer, "Fed by one thread, " + workers + " workers", tasks("fed", workers));
        rows.over(peer, "Chained, " + workers + " workers", tasks("chained", workers));
      }
      rows.over(peer, "One at a time, 2 workers", tasks("oneAtATime", 2));
    }
    rows.table("A crowd that offers, sleeps 1 ms and polls");
    for (String queue : List.of(Cell.KEYED, Cell.COMPARATOR)) {
      crowd(rows, queue, "pbq");
    }
  }

  static void crowd(Comparisons rows, String queue, String peer) {
    for (String threads :
        Runtime.version().feature() >= 21 ? List.of("platform", "virtual") : List.of("platform")) {
      String who = (threads.equals("virtual") ? "2,000 " : "200 ") + threads + " threads";
      Cell crowd = Cell.of("Crowd.requests", 1).with("threads", threads).on(queue);
      rows.over(peer, who + ", a request", crowd);
      rows.over(
          peer, who + ", a call's 99th percentile", crowd, score -> score.medianOf("percentile99"));
    }
  }

  private static Cell tasks(String method, int workers) {
    return Cell.of("Tasks." + method, 1).with("workers", workers).on("executor");
  }
}
