package io.concurrentpq.blocking;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Which part of the module may know which. */
@Tag("heavy")
class ArrowsTest {
  private static final JavaClasses MODULE =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .importPackages("io.concurrentpq.blocking");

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
        .haveNameMatching(".*\\.(BlockingPQ|DelayPQ|PriorityExecutor|PriorityScheduler)(\\$.*)?")
        .check(MODULE);
  }
}
