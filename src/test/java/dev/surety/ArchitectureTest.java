package dev.surety;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitectureTest {

    /** Each package may use those after it, and none before. */
    private static final List<String> TOP_DOWN = List.of(
            "",
            ".cli",
            ".pages",
            ".gate",
            ".certification",
            ".dataset",
            ".model",
            ".policy",
            ".upload",
            ".access",
            ".platform",
            ".table",
            ".engine",
            ".engine.method",
            ".engine.check",
            ".engine.solve",
            ".engine.witness",
            ".engine.uncertainty",
            ".engine.mdp");

    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.surety");

    @Test
    void dataGoesOneWay() {
        List<String> packages =
                TOP_DOWN.stream().map(name -> "dev.surety" + name).toList();
        assertThat(CLASSES.stream().map(JavaClass::getPackageName).distinct())
                .containsExactlyInAnyOrderElementsOf(packages);
        for (int i = 1; i < packages.size(); i++) {
            noClasses()
                    .that()
                    .resideInAPackage(packages.get(i))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(packages.subList(0, i).toArray(String[]::new))
                    .check(CLASSES);
        }
    }

    @Test
    void theEngineIsPlainJava() {
        noClasses()
                .that()
                .resideInAPackage("dev.surety.engine..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "org.springframework..", "jakarta..", "tools.jackson..", "com.fasterxml..", "io.swagger..")
                .check(CLASSES);
    }

    @Test
    void theSolverAndTheCheckerShareNoCode() {
        noClasses()
                .that()
                .resideInAPackage("..engine.solve")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("..engine.witness")
                .check(CLASSES);
    }
}
