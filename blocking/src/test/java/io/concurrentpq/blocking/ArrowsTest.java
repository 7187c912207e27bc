package io.concurrentpq.blocking;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static java.util.stream.Collectors.toSet;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaField;
import com.tngtech.archunit.core.domain.JavaFieldAccess;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.concurrentpq.partition.internal.Node;
import java.util.Set;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Which part of the module may know which, and change what. */
@Tag("heavy")
class ArrowsTest {
  private static final JavaClasses MODULE =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .importPackages("io.concurrentpq.blocking");

  /** A node clears its own value as it leaves. */
  private static final String NODE_VALUE = Node.class.getName() + ".value";

  @Test
  void theInternalPackagesHaveNoCycle() {
    slices().matching("..blocking.internal.(*)").should().beFreeOfCycles().check(MODULE);
  }

  @Test
  void aQueueKnowsNothingOfAPool() {
    noClasses()
        .that()
        .resideInAnyPackage("..monitor", "..queue", "..timer")
        .or()
        .haveSimpleNameEndingWith("PQ")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("..pool", "..executor", "..pages", "..scheduler")
        .check(MODULE);
  }

  @Test
  void anInternalClassKnowsNothingOfThePublicClassAboveIt() {
    noClasses()
        .that()
        .resideInAPackage("..internal..")
        .should()
        .dependOnClassesThat()
        .haveNameMatching(
            ".*\\.(BlockingPQ|DelayPQ|PriorityExecutor|PriorityScheduler|PrioritySemaphore)(\\$.*)?")
        .check(MODULE);
  }

  @Test
  void noMutableFieldIsPublicOrProtected() {
    fields().that().arePublic().or().areProtected().should().beFinal().check(MODULE);
  }

  @Test
  void aPackageChangesOnlyItsOwnFields() {
    noClasses()
        .should()
        .setFieldWhere(describe("another package declares it", ArrowsTest::isForeign))
        .check(MODULE);
  }

  /** An initialiser that first runs on a full heap fails for good. */
  @Test
  void onlyClassesThatAreLoadedWithTheirQueueHaveAnInitialiser() {
    assertEquals(
        Set.of(
            "Admission",
            "BlockingPQ",
            "Options",
            "Outcome",
            "PriorityExecutor",
            "Reason",
            "Rejection",
            "Scheduling",
            "Stripes",
            "Submission",
            "Takers"),
        MODULE.stream()
            .filter(type -> type.getStaticInitializer().isPresent())
            .map(JavaClass::getSimpleName)
            .collect(toSet()));
  }

  private static boolean isForeign(JavaFieldAccess write) {
    // The target's own owner is only the type of the reference, which may have inherited the field.
    JavaField field = write.getTarget().resolveMember().orElseThrow();
    return !field.getOwner().getPackageName().equals(write.getOriginOwner().getPackageName())
        && !field.getFullName().equals(NODE_VALUE);
  }
}
