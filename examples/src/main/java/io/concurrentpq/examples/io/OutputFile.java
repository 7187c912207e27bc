package io.concurrentpq.examples.io;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/** Writes a file whole or not at all, and never over an input. */
public final class OutputFile {

  private OutputFile() {}

  /** What goes into the file. */
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  /** Refuses, before any long work, a path that cannot or must not be written. */
  public static void check(Path file, Path... inputs) {
    try {
      Path folder = file.toAbsolutePath().getParent();
      if (Files.isDirectory(file) || folder == null) {
        throw new BadInputException(file, "is a folder");
      } else if (!Files.isDirectory(folder)) {
        throw new BadInputException(file, "its folder does not exist");
      }
      for (Path input : inputs) {
        if (Files.exists(file) && Files.exists(input) && Files.isSameFile(file, input)) {
          throw new BadInputException(file, "is an input; choose another name for the output");
        }
      }
    } catch (IOException e) {
      throw new BadInputException(file, BadInputException.describe(e));
    }
  }

  public static void write(Path file, Content content) {
    try {
      if (Files.exists(file) && !Files.isRegularFile(file)) {
        // A pipe or a device cannot be replaced.
        stream(file, content);
        return;
      }
      Path target = Files.exists(file) ? file.toRealPath() : file;
      Path partial =
          target.resolveSibling(
              target.getFileName() + "." + ProcessHandle.current().pid() + ".partial");
      // Ctrl-C ends the JVM without running the finally block.
      partial.toFile().deleteOnExit();
      try {
        stream(partial, content);
        Files.move(partial, target, StandardCopyOption.REPLACE_EXISTING);
      } finally {
        Files.deleteIfExists(partial);
      }
    } catch (IOException e) {
      throw new BadInputException(file, BadInputException.describe(e));
    }
  }

  private static void stream(Path file, Content content) throws IOException {
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
      content.writeTo(out);
    }
  }
}
