package dev.surety.engine;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.surety.engine.check.Check;
import dev.surety.engine.method.Method;
import dev.surety.support.Tables;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds what a verdict trusts to the proofs, the checker, estimation and the data types. */
class TrustedCodeTest {

    private static final JavaClasses ENGINE = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.surety.engine");

    /** A request names its method and check with these. They lead on to the heuristics, by members that are ruled out below. */
    private static final Set<String> LABELS = Set.of(Method.class.getName(), Check.class.getName());

    private static final Set<String> VALUES =
            Set.of("Logging", "Tuning", "MethodOptions", "PremiseFinding", "FindingCode");

    @Test
    void theProofsImportNoPlannerMethodOrSolver() {
        noClasses()
                .that()
                .resideInAnyPackage(
                        "..engine.proof", "..engine.scored", "..engine.running", "..engine.order", "..engine.witness")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "..engine", "..engine.advice", "..engine.method", "..engine.check", "..engine.solve")
                .check(ENGINE);
    }

    @Test
    void checkingAPlanAndAWitnessReachesNoHeuristic() {
        Set<JavaClass> reached = reachedFrom(ProofChecker.class, Assumptions.class);

        assertThat(reached).anyMatch(type -> type.getSimpleName().equals("PooledReplay"));
        assertThat(reached)
                .filteredOn(type -> type.getPackageName().matches(".*\\.(advice|method|check|solve)"))
                .allMatch(type -> VALUES.contains(type.getSimpleName()));
        assertThat(reached.stream().flatMap(type -> type.getMethodCallsFromSelf().stream()))
                .noneMatch(call -> LABELS.contains(call.getTargetOwner().getName())
                        && call.getName().matches("heldOut|propose|admit"));
    }

    @ParameterizedTest
    @CsvSource({"proof,2500", "order,800", "scored,250", "running,600"})
    void theProofsStaySmall(String folder, int mostLines) throws IOException {
        try (Stream<Path> files = Files.list(Path.of("src/main/java/dev/surety/engine", folder))) {
            assertThat(files.mapToLong(file -> Tables.read(file).lines().count())
                            .sum())
                    .isLessThan(mostLines);
        }
    }

    private static Set<JavaClass> reachedFrom(Class<?>... roots) {
        Set<JavaClass> reached = new HashSet<>();
        Deque<JavaClass> open =
                new ArrayDeque<>(Arrays.stream(roots).map(ENGINE::get).toList());
        while (!open.isEmpty()) {
            JavaClass type = open.pop().getBaseComponentType();
            if (type.getPackageName().startsWith("dev.surety")
                    && !LABELS.contains(type.getName())
                    && reached.add(type)) {
                type.getDirectDependenciesFromSelf().stream()
                        .map(Dependency::getTargetClass)
                        .forEach(open::push);
            }
        }
        return reached;
    }
}
