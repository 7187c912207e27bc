package io.concurrentpq.stress.packaging;

import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assertions.fail;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Finds in each module's bytecode what it looks up by name, and compares that with the metadata
 * that the module ships for GraalVM's native images. With {@code -Dmetadata.update} it rewrites the
 * metadata instead.
 */
class NativeImageMetadataTest {
  private static final String FIELDS = "io/concurrentpq/internal/Fields";

  /** Lookups for which this test does not know how to write metadata. */
  private static final Pattern OTHER_LOOKUPS =
      Pattern.compile(
          String.join(
              "|",
              "java/lang/Class\\.(forName|newInstance|getResource.*|getRecordComponents)",
              "java/lang/Class\\.get(Declared)?(Field|Method|Constructor)s?",
              "java/lang/ClassLoader\\.(loadClass|getResource.*)",
              "java/lang/invoke/MethodHandles\\$Lookup\\.find.*",
              "java/lang/reflect/Proxy\\..*",
              "java/util/(ServiceLoader|ResourceBundle)\\..*",
              "java/util/concurrent/atomic/.*FieldUpdater\\.newUpdater"));

  static List<String> modules() throws IOException {
    return Library.modules();
  }

  @ParameterizedTest
  @MethodSource("modules")
  void everyFieldWithAVarHandleIsListed(String module) throws IOException {
    Map<String, Set<String>> fields = new TreeMap<>();
    for (ClassNode type : Library.classesOf(module)) {
      for (MethodNode method : type.methods) {
        for (String field : fieldsLookedUpBy(type, method)) {
          fields.computeIfAbsent(type.name, name -> new TreeSet<>()).add(field);
        }
      }
    }
    List<String> entries = new ArrayList<>();
    fields.forEach(
        (type, names) ->
            entries.add(
                "{\"name\": \"%s\", \"fields\": [%s]}"
                    .formatted(
                        type.replace('/', '.'),
                        names.stream()
                            .map(NativeImageMetadataTest::named)
                            .collect(joining(", ")))));
    compare(module, "reflect-config.json", entries);
  }

  @ParameterizedTest
  @MethodSource("modules")
  void everySerializedClassIsListed(String module) throws IOException {
    Set<String> names = new TreeSet<>();
    for (ClassNode type : Library.classesOf(module)) {
      if (type.interfaces.contains("java/io/Serializable")) {
        names.add(type.name);
        for (FieldNode field : type.fields) {
          if (field.desc.startsWith("[")) {
            names.add(Type.getType(field.desc).getClassName());
          }
        }
      }
    }
    compare(
        module,
        "serialization-config.json",
        names.stream().map(name -> named(name.replace('/', '.'))).toList());
  }

  private static List<String> fieldsLookedUpBy(ClassNode type, MethodNode method) {
    List<String> fields = new ArrayList<>();
    String latestString = null;
    for (AbstractInsnNode instruction : method.instructions) {
      if (instruction instanceof LdcInsnNode constant && constant.cst instanceof String text) {
        latestString = text;
      } else if (instruction instanceof MethodInsnNode call && call.owner.equals(FIELDS)) {
        String name = latestString;
        assertTrue(
            type.fields.stream().anyMatch(field -> field.name.equals(name)),
            type.name + " must pass Fields.handle the name of its own field, as a literal");
        fields.add(name);
      } else if (instruction instanceof MethodInsnNode call
          && !type.name.equals(FIELDS)
          && OTHER_LOOKUPS.matcher(call.owner + "." + call.name).matches()) {
        fail(
            "%s calls %s.%s: use Fields.handle, or teach this test the metadata for that call"
                .formatted(type.name, call.owner, call.name));
      }
    }
    return fields;
  }

  private static String named(String name) {
    return "{\"name\": \"" + name + "\"}";
  }

  /** The file is a JSON array with one entry on each line, and is absent if there are none. */
  private static void compare(String module, String name, List<String> entries) throws IOException {
    Path folder = Path.of("..", module, "src/main/resources/META-INF/native-image/io.concurrentpq");
    Path file = folder.resolve("concurrentpq-" + module).resolve(name);
    String expected =
        entries.isEmpty() ? "" : entries.stream().collect(joining(",\n  ", "[\n  ", "\n]\n"));
    String actual = Files.exists(file) ? Files.readString(file) : "";
    if (actual.equals(expected)) {
      return;
    }
    if (!Boolean.getBoolean("metadata.update")) {
      fail(
          file
              + " is out of date."
              + linesOnlyIn(expected, actual, "\n  add    ")
              + linesOnlyIn(actual, expected, "\n  remove ")
              + "\nTo rewrite it, run: mvn -Dquick -pl stress-tests -am test -Dmetadata.update"
              + " -Dtest=NativeImageMetadataTest -Dsurefire.failIfNoSpecifiedTests=false");
    } else if (entries.isEmpty()) {
      Files.delete(file);
    } else {
      Files.createDirectories(file.getParent());
      Files.writeString(file, expected);
    }
  }

  private static String linesOnlyIn(String text, String other, String prefix) {
    List<String> others = entriesOf(other).toList();
    return entriesOf(text)
        .filter(entry -> !others.contains(entry))
        .map(entry -> prefix + entry)
        .collect(joining());
  }

  private static Stream<String> entriesOf(String json) {
    return json.lines()
        .filter(line -> line.contains("{"))
        .map(line -> line.strip().replaceAll(",$", ""));
  }
}
