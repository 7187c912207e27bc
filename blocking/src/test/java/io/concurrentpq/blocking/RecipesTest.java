package io.concurrentpq.blocking;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.concurrentpq.contract.Jvm;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Compiles and runs the page of recipes. A comment "prints: TEXT" is a claim about the output. */
@Tag("own-jvm")
class RecipesTest {

  @Test
  void eachPrintsWhatItSays(@TempDir Path folder) throws Exception {
    List<String> recipes =
        captures("(?s)```java\n(.*?)```", Files.readString(Path.of("../docs/recipes.md")))
            .filter(code -> Runtime.version().feature() >= 21 || !code.startsWith("// JDK 21"))
            .toList();
    assertTrue(recipes.size() >= 6);
    String imports =
        Stream.of(
                "io.concurrentpq",
                "io.concurrentpq.blocking",
                "io.micrometer.core.instrument",
                "io.micrometer.core.instrument.binder.jvm",
                "io.micrometer.core.instrument.simple",
                "java.time",
                "java.util",
                "java.util.concurrent",
                "java.util.concurrent.atomic",
                "java.util.stream",
                "reactor.core.publisher",
                "reactor.core.scheduler")
            .map(name -> "import " + name + ".*;")
            .collect(Collectors.joining());
    String body = recipes.stream().collect(Collectors.joining("}{", "{", "}"));
    Files.writeString(
        folder.resolve("Recipes.java"),
        imports
            + "class Recipes { public static void main(String[] a) throws Exception {"
            + body
            + "}}");
    assertEquals(
        captures("// prints: (.*)", body).toList(),
        Jvm.run(folder, List.of("-XX:TieredStopAtLevel=1"), "Recipes.java")
            .lines()
            .filter(line -> !line.startsWith("SLF4J"))
            .toList());
  }

  private static Stream<String> captures(String pattern, String text) {
    return Pattern.compile(pattern).matcher(text).results().map(found -> found.group(1));
  }
}
