package dev.surety;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaCodeUnit;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.surety.certification.Verifier;
import dev.surety.support.CallGraph;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** Holds what a verified ACCEPT trusts, which is all the code that {@link Verifier#verify} can run, to one budget. */
class TrustedCodeTest {
    /** Whole files count, without their comments, imports and blank lines. docs/architecture.md gives the current figure. */
    private static final int BUDGET = 17_100;

    private static final Path SOURCES = Path.of("src/main/java");

    private static final JavaClasses PROJECT = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.surety");

    private static final JavaCodeUnit VERIFY = PROJECT.get(Verifier.class).getMethod("verify", Path.class, List.class);

    /**
     * The ways out of the trusted code. The first three give plans and guesses, and a bound is sound for any. The last
     * proves nothing, and says so with the guarantee ASYMPTOTIC.
     */
    private static final Set<String> UNTRUSTED_ENTRIES =
            Set.of("FirstFormatPlanner.plan", "Refitters.paired", "Refitters.flow", "NormalApproximation.bounds");

    private static final CallGraph TRUSTED =
            new CallGraph(PROJECT, VERIFY, unit -> UNTRUSTED_ENTRIES.contains(nameOf(unit)));

    @Test
    void theTrustedCodeStaysWithinItsBudget() {
        assertThat(TRUSTED.lines(SOURCES))
                .as("the lines of %s", TRUSTED.files())
                .isLessThanOrEqualTo(BUDGET);
    }

    /** These are reached only through interfaces, lambdas or reflection, so a walk that missed such calls would lack them. */
    @Test
    void theWalkFindsTheKernelEachProofAndTheStrictReaders() {
        assertThat(TRUSTED.files().stream().map(file -> file.replaceAll(".*/|\\.java", "")))
                .contains("Kernel", "PooledReplay", "FlowSum", "PairedDraws", "ScoredProof", "BatchDraws", "PlainBall")
                .contains("RulePolicy", "Evaluator", "CanonicalLog", "ReplayPlan");
    }

    @Test
    void itHoldsNoSearchNoGuessingReaderAndNoService() {
        assertThat(TRUSTED.files())
                // That enum only names times, lag and lead, which both rules and an upload's computed columns have.
                .filteredOn(file -> !file.endsWith("/WindowFunction.java"))
                .noneMatch(file -> file.matches(".*/internal/(search|learn|report|format|ingest|export)/.*"))
                .noneMatch(file -> file.matches(".*/engine/solve/.*|.*/table/(Table|Cells|Header)\\.java"))
                .filteredOn(file -> !file.matches("dev/surety/(certification|internal|engine|table)/.*"))
                .containsExactly("dev/surety/dataset/FindingBody.java");
        assertThat(TRUSTED.methods().stream().map(TrustedCodeTest::nameOf))
                .noneMatch(name -> name.matches(".*\\.propose|Method\\.admit"));
    }

    @Test
    void eachWayOutIsUsed() {
        assertThat(new CallGraph(PROJECT, VERIFY, unit -> false)
                        .methods().stream().map(TrustedCodeTest::nameOf))
                .containsAll(UNTRUSTED_ENTRIES);
    }

    private static String nameOf(JavaCodeUnit unit) {
        return unit.getOwner().getSimpleName() + "." + unit.getName();
    }
}
