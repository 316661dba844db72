package dev.surety;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.surety.certification.CertificationRequest;
import dev.surety.engine.Certificate;
import dev.surety.engine.Verdict;
import dev.surety.internal.kernel.Bound;
import dev.surety.internal.kernel.Decision;
import dev.surety.internal.kernel.Kernel;
import dev.surety.support.Tables;
import java.io.IOException;
import java.lang.reflect.RecordComponent;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holds that the kernel alone makes an ACCEPT, and that what a check is never follows from a default. */
class VerdictOwnershipTest {
    private static final JavaClasses PROJECT = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.surety");

    private static final Path SOURCES = Path.of("src/main/java/dev/surety");

    /** A standard's page names ACCEPT only to search the stored certificates, and the list of certifications offers each verdict as a filter. */
    @Test
    void onlyKernelDecideNamesAccept() {
        assertThat(originsOf(PROJECT.get(Verdict.class).getField("ACCEPT").getAccessesToSelf()))
                .filteredOn(origin -> !origin.startsWith("Verdict."))
                .containsExactlyInAnyOrder("Kernel.decide", "CertificationViewLoader.acceptsUnder");
        assertThat(PROJECT.get(Verdict.class).getMethodCallsToSelf().stream()
                        .filter(call -> call.getName().matches("valueOf|values"))
                        .map(call -> call.getOriginOwner().getName().replaceAll(".*\\.|\\$.*", "")))
                .containsOnly("JtecertificationsGenerated");
    }

    @Test
    void aVerdictReachesACertificateOnlyThroughADecision() {
        assertThat(originsOf(PROJECT.get(Decision.class).getConstructorCallsToSelf()))
                .containsExactly("Kernel.decide");
        assertThat(originsOf(PROJECT.get(Certificate.class).getConstructorCallsToSelf()))
                .containsExactlyInAnyOrder("CertificateDraft.certificate", "Certificate.<init>");
    }

    @Test
    void onlyTheKernelCanMakeABoundOrADecision() {
        for (Class<?> type : List.of(Bound.class, Decision.class)) {
            assertThat(PROJECT.get(type).getModifiers()).contains(JavaModifier.FINAL);
            assertThat(PROJECT.get(type).getConstructors())
                    .noneMatch(constructor -> constructor.getModifiers().contains(JavaModifier.PUBLIC));
        }
    }

    @Test
    void certificationsTrialsAndVerificationAllAskTheKernel() {
        assertThat(originsOf(PROJECT.get(Kernel.class).getMethodCallsToSelf()))
                .contains("QuestionSearch.run", "RunningTrial.look", "TrialSearch.scheduled", "EvidenceCheck.reprove");
    }

    /** Without a default, the compiler asks about a new check wherever checks are told apart. */
    @Test
    void noSwitchOverChecksHasADefault() throws IOException {
        List<Path> switching = sources().stream()
                .filter(file -> Tables.read(file).matches("(?s).*case [A-Z_, ]*(PAIRED|REPLAY|WORST_CASE).*"))
                .toList();

        assertThat(switching).isNotEmpty().noneMatch(file -> Tables.read(file).matches("(?s).*\\bdefault( ->|:).*"));
    }

    /** Names with a capital inside are the ones that cannot be plain English. */
    @Test
    void theEngineAndTheKernelNameNoRestFieldOrUploadParameter() throws IOException {
        String names = Arrays.stream(CertificationRequest.class.getRecordComponents())
                .map(RecordComponent::getName)
                .filter(name -> name.matches(".*[A-Z].*"))
                .collect(joining("|", "\\b(", ")\\b|\\?[a-z]\\w+="));
        Pattern literal = Pattern.compile("\"(?:\\\\.|[^\"\\\\\n])*+\"");

        assertThat(sources().stream()
                        .filter(file -> SOURCES.relativize(file)
                                .toString()
                                .matches("(engine|internal.(kernel|check|question|policy|search|report|verify))\\W.*"))
                        .flatMap(file ->
                                literal.matcher(Tables.read(file)).results().map(MatchResult::group)))
                .isNotEmpty()
                .noneMatch(Pattern.compile(names).asPredicate());
    }

    private static List<Path> sources() throws IOException {
        try (Stream<Path> files = Files.walk(SOURCES)) {
            return files.filter(Files::isRegularFile).toList();
        }
    }

    private static List<String> originsOf(Set<? extends JavaAccess<?>> accesses) {
        return accesses.stream()
                .map(access -> access.getOriginOwner().getSimpleName() + "."
                        + access.getOrigin().getName())
                .distinct()
                .toList();
    }
}
