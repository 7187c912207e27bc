package io.concurrentpq.benchmarks.batches;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.OptionalDouble;

/**
 * Compiles and runs {@code fill_and_drain.cpp}, which is {@link FillAndDrain} on oneTBB's queue.
 */
public final class OneTbb {
  private static final String SOURCE = "fill_and_drain.cpp";

  private OneTbb() {}

  /** Returns the nanoseconds of one cycle, or nothing if {@code g++} or oneTBB is missing. */
  public static OptionalDouble cycleNanos(int size, int threads, KeyOrder keys)
      throws InterruptedException {
    try {
      Path folder = Files.createTempDirectory("cpq-tbb");
      Path source = folder.resolve(SOURCE);
      Path program = folder.resolve("fill_and_drain");
      try (InputStream text = requireNonNull(OneTbb.class.getResourceAsStream(SOURCE))) {
        Files.copy(text, source);
        return compile(source, program)
            ? OptionalDouble.of(run(program, size, threads, keys))
            : OptionalDouble.empty();
      } finally {
        Files.deleteIfExists(source);
        Files.deleteIfExists(program);
        Files.delete(folder);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static boolean compile(Path source, Path program) throws InterruptedException {
    try {
      return new ProcessBuilder(
                  "g++", "-O3", "-std=c++17", "-pthread", "" + source, "-ltbb", "-o", "" + program)
              .redirectError(ProcessBuilder.Redirect.DISCARD)
              .start()
              .waitFor()
          == 0;
    } catch (IOException noCompiler) {
      return false;
    }
  }

  private static double run(Path program, int size, int threads, KeyOrder keys)
      throws IOException, InterruptedException {
    Process process =
        new ProcessBuilder("" + program, "" + size, "" + threads, keys.name())
            .redirectErrorStream(true)
            .start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8).strip();
    if (process.waitFor() != 0) {
      throw new IllegalStateException(SOURCE + " failed: " + output);
    }
    return Double.parseDouble(output);
  }
}
