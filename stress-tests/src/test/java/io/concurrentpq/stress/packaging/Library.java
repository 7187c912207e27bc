package io.concurrentpq.stress.packaging;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.tree.ClassNode;

/** The compiled classes of the published modules. */
final class Library {

  private Library() {}

  /** Returns the folders of the modules that the BOM lists. */
  static List<String> modules() throws IOException {
    return Pattern.compile("<artifactId>concurrentpq-(?!bom)(.*?)<")
        .matcher(Files.readString(Path.of("../bom/pom.xml")))
        .results()
        .map(match -> match.group(1))
        .toList();
  }

  static List<ClassNode> classesOf(String module) throws IOException {
    List<ClassNode> classes = new ArrayList<>();
    try (Stream<Path> files = Files.walk(Path.of("..", module, "target/classes/io"))) {
      for (Path file : files.filter(path -> path.toString().endsWith(".class")).toList()) {
        ClassNode type = new ClassNode();
        new ClassReader(Files.readAllBytes(file)).accept(type, ClassReader.SKIP_DEBUG);
        classes.add(type);
      }
    }
    return classes;
  }
}
