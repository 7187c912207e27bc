package io.concurrentpq.examples;

import io.concurrentpq.examples.graph.Distances;
import io.concurrentpq.examples.graph.Format;
import io.concurrentpq.examples.graph.Graph;
import io.concurrentpq.examples.graph.GraphReader;
import io.concurrentpq.examples.graph.Hints;
import io.concurrentpq.examples.graph.ParallelDijkstra;
import io.concurrentpq.examples.graph.Reading;
import io.concurrentpq.examples.io.BadInputException;
import io.concurrentpq.examples.io.OutputFile;
import io.concurrentpq.examples.queues.Team;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "sssp",
    description = "Finds the shortest paths from one vertex of a graph.",
    footer = {
      "  cpq sssp USA-road-d.NY.gr.gz --source 30 --threads 2 --json",
      "  cpq sssp edges.csv --source 7 --unweighted --out distances.csv"
    })
final class SsspCommand implements Callable<Integer> {
  @Parameters(
      paramLabel = "FILE",
      description =
          "A DIMACS, Matrix Market, KONECT or METIS file, or a table of edges; plain or gzip.")
  private Path file;

  @Option(
      names = "--source",
      required = true,
      paramLabel = "ID",
      description = "The vertex to start from, as the file spells it.")
  private String sourceId;

  @Option(names = "--unweighted", description = "Count every arc as 1: breadth-first search.")
  private boolean unweighted;

  @Option(names = "--undirected", description = "Let every edge go both ways.")
  private boolean undirected;

  @Option(
      names = "--columns",
      split = ",",
      paramLabel = "FROM,TO[,WEIGHT]",
      hideParamSyntax = true,
      description = "A table's columns, by their names or by their numbers from 1.")
  private List<String> columns = List.of();

  @Option(
      names = "--format",
      paramLabel = "NAME",
      description = "One of ${COMPLETION-CANDIDATES} (default: by the content).")
  private @Nullable Format format;

  @Option(
      names = "--no-change-key",
      description = "Insert duplicates even if the queue can change keys.")
  private boolean duplicates;

  @Option(
      names = "--out",
      paramLabel = "CSV",
      description = "Write each vertex's distance and predecessor.")
  private @Nullable Path csv;

  @Mixin private FileOptions files;

  @Mixin private SolverOptions options;

  @Override
  public Integer call() throws InterruptedException {
    Team team = options.team();
    if (columns.size() == 1 || columns.size() > 3) {
      throw new BadInputException("--columns takes FROM,TO or FROM,TO,WEIGHT");
    } else if (csv != null) {
      OutputFile.check(csv, file);
    }
    Figures figures;
    Reading reading;
    try (Progress progress = Progress.onTerminal(options)) {
      progress.show(() -> "reading the graph");
      Hints hints = new Hints(format, columns, undirected, unweighted);
      reading = GraphReader.read(file, hints, files.dialect());
      figures = solve(reading, team, progress);
    } catch (ArithmeticException e) {
      throw new BadInputException(file, String.valueOf(e.getMessage()));
    }
    for (String warning : reading.warnings()) {
      options.err().println("cpq: warning: " + file + ": " + warning);
    }
    options.print(figures);
    return 0;
  }

  private Figures solve(Reading reading, Team team, Progress progress) throws InterruptedException {
    Graph graph = reading.graph();
    int source = graph.vertex(sourceId, files.dialect());
    if (source < 0) {
      throw new BadInputException(
          file, "the source " + sourceId + " is not a vertex of this graph");
    }
    progress.show(
        () -> "searching " + graph.vertices() + " vertices and " + graph.arcs() + " arcs");
    long start = System.nanoTime();
    Distances distances = ParallelDijkstra.solve(graph, source, team, !duplicates);
    Figures figures =
        Figures.of(team, start)
            .put("format", reading.format())
            .put("vertices", graph.vertices())
            .put("arcs", graph.arcs())
            .put("direction", reading.direction())
            .put("weightColumn", reading.weightColumn())
            .put("reached", distances.reached())
            .put("distanceSum", distances.sum())
            .put("maxDistance", distances.max())
            .put("deleteMins", distances.deleteMins())
            .put("wastedWork", distances.wastedWork());
    if (csv != null) {
      progress.show(() -> "writing the distances");
      OutputFile.write(csv, distances::writeCsv);
    }
    return figures;
  }
}
