package io.concurrentpq.examples.io;

import java.io.EOFException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.zip.ZipException;

/** A fault in what the user gave us. Its message is the one line that they see. */
public final class BadInputException extends RuntimeException {

  public BadInputException(String message) {
    super(message);
  }

  public BadInputException(Path file, String cause) {
    super(file + ": " + cause);
  }

  public BadInputException(Path file, long line, String cause) {
    super(file + ", line " + line + ": " + cause);
  }

  /** Says what went wrong with a file in words, not class names. */
  public static String describe(IOException e) {
    if (e instanceof NoSuchFileException) {
      return "no such file or folder";
    } else if (e instanceof AccessDeniedException) {
      return "permission denied";
    } else if (e instanceof EOFException) {
      return "the compressed file is cut off";
    } else if (e instanceof ZipException) {
      return "the compressed file is damaged (" + e.getMessage() + ")";
    } else if (e instanceof FileSystemException failure && failure.getReason() != null) {
      return failure.getReason();
    }
    return String.valueOf(e.getMessage());
  }
}
