package io.concurrentpq.partition;

import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaFieldAccess;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Which part of the module may know, and change, which. */
@Tag("heavy")
class ArrowsTest {
  private static final JavaClasses MODULE =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .importPackages("io.concurrentpq.partition");

  @Test
  void thePackagesHaveNoCycle() {
    slices().matching("io.concurrentpq.(**)").should().beFreeOfCycles().check(MODULE);
  }

  @Test
  void aPackageChangesOnlyItsOwnFields() {
    assertEquals(
        List.of(),
        MODULE.stream()
            .flatMap(type -> type.getFields().stream())
            .flatMap(
                field ->
                    field.getAccessesToSelf().stream()
                        .filter(
                            access ->
                                !access
                                    .getOriginOwner()
                                    .getPackageName()
                                    .equals(field.getOwner().getPackageName())))
            .filter(access -> access.getAccessType() == JavaFieldAccess.AccessType.SET)
            .map(JavaFieldAccess::getDescription)
            .toList());
  }
}
