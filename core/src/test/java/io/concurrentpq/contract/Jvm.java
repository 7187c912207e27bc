package io.concurrentpq.contract;

import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Runs a class in a JVM of its own, for tests that need particular flags. */
public final class Jvm {

  private Jvm() {}

  /** Returns what the program printed, and fails unless its exit status was 0. */
  public static String run(List<String> flags, Class<?> main, String... args)
      throws IOException, InterruptedException {
    return run(Path.of("."), flags, main.getName(), args);
  }

  public static String run(Path directory, List<String> flags, String main, String... args)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(flags);
    command.addAll(List.of("-cp", classPath(), main));
    command.addAll(List.of(args));
    Path log = Files.createTempFile("concurrentpq", ".log");
    Process process =
        new ProcessBuilder(command)
            .directory(directory.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      int status = process.waitFor();
      String output = Files.readString(log);
      assertEquals(0, status, output);
      return output;
    } finally {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly();
      Files.delete(log);
    }
  }

  /** An entry that does not exist makes jcstress do without the padding of its results. */
  private static String classPath() {
    return Pattern.compile(File.pathSeparator)
        .splitAsStream(System.getProperty("java.class.path"))
        .filter(entry -> Files.exists(Path.of(entry)))
        .collect(joining(File.pathSeparator));
  }
}
