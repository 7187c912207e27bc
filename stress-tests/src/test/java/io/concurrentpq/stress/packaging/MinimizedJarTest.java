package io.concurrentpq.stress.packaging;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.commons.ClassRemapper;
import org.objectweb.asm.commons.Remapper;
import org.objectweb.asm.tree.ClassNode;

/**
 * A tool that minimizes a jar keeps our service file for BlockHound, but keeps the class that the
 * file names only if it can reach that class from the application.
 */
class MinimizedJarTest {
  private static final String INTEGRATION = "io/concurrentpq/internal/LockWaitsIntegration";

  @Test
  void everyPublicClassReachesTheBlockHoundIntegration() throws IOException {
    Map<String, Set<String>> references = new HashMap<>();
    List<String> entries = new ArrayList<>();
    for (String module : Library.modules()) {
      for (ClassNode type : Library.classesOf(module)) {
        references.put(type.name, namesIn(type));
        if (canBeUsedAlone(type)) {
          entries.add(type.name);
        }
      }
    }
    assertFalse(entries.isEmpty());
    entries.removeIf(entry -> reachedFrom(entry, references).contains(INTEGRATION));
    assertEquals(List.of(), entries, "give these a method like Checks.keptInMinimizedJars");
  }

  /** Interfaces, enums, records and exceptions are only used along with a class that makes them. */
  private static boolean canBeUsedAlone(ClassNode type) {
    int kind = Opcodes.ACC_PUBLIC | Opcodes.ACC_INTERFACE | Opcodes.ACC_ENUM | Opcodes.ACC_RECORD;
    return (type.access & kind) == Opcodes.ACC_PUBLIC
        && !type.name.contains("/internal/")
        && !type.name.endsWith("Exception");
  }

  private static Set<String> namesIn(ClassNode type) {
    Set<String> names = new HashSet<>();
    Remapper collector =
        new Remapper(Opcodes.ASM9) {
          @Override
          public String map(String name) {
            names.add(name);
            return name;
          }
        };
    type.accept(new ClassRemapper(new ClassNode(), collector));
    return names;
  }

  private static Set<String> reachedFrom(String entry, Map<String, Set<String>> references) {
    Set<String> reached = new HashSet<>();
    Deque<String> open = new ArrayDeque<>(List.of(entry));
    while (!open.isEmpty()) {
      String name = open.pop();
      if (reached.add(name)) {
        open.addAll(references.getOrDefault(name, Set.of()));
      }
    }
    return reached;
  }
}
