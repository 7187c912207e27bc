package io.concurrentpq.fair;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.Arrays;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Which part of the module may know which. */
@Tag("heavy")
class ArrowsTest {
  private static final JavaClasses MODULE =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .importPackages("io.concurrentpq.fair");

  @Test
  void eachPackageKnowsOnlyThoseBelowIt() {
    String[] layers = {"io.concurrentpq.fair", "..tasks", "..dispatch", "..tracking", "..policy"};
    for (int layer = 1; layer < layers.length; layer++) {
      noClasses()
          .that()
          .resideInAPackage(layers[layer])
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(Arrays.copyOf(layers, layer))
          .check(MODULE);
    }
  }

  @Test
  void thePolicyKnowsNoThreadsOrFutures() {
    noClasses()
        .that()
        .resideInAPackage("..policy")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("java.util.concurrent..")
        .check(MODULE);
  }

  @Test
  void theExportedPackageHoldsOnlyPublicTypes() {
    classes()
        .that()
        .resideInAPackage("io.concurrentpq.fair")
        .and()
        .areTopLevelClasses()
        .and()
        .doNotHaveSimpleName("package-info")
        .should()
        .bePublic()
        .check(MODULE);
  }
}
