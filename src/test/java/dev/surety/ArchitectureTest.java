package dev.surety;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.core.domain.JavaCall.Predicates.target;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.assignableTo;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.equivalentTo;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.nameMatching;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.surety.platform.web.ProblemBody;
import dev.surety.platform.web.ProblemFormat;
import jakarta.servlet.Filter;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.springframework.data.repository.Repository;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.ResponseEntity;
import org.springframework.stereotype.Controller;
import org.springframework.web.ErrorResponse;
import org.springframework.web.bind.annotation.ControllerAdvice;
import org.springframework.web.bind.annotation.ResponseStatus;

class ArchitectureTest {

    /** The released entry points of the engine keep their package, and call into the internal ones. */
    private static final String FACADES = "facades";

    /** Each layer may use those after it, and none before. All but the facades are packages. */
    private static final List<String> TOP_DOWN = List.of(
            "",
            ".cli",
            ".cli.warehouse",
            ".pages",
            ".trial",
            ".gate",
            ".comparison",
            ".forecast",
            ".issuing",
            ".standard",
            ".job",
            ".certification",
            ".evidence",
            ".export",
            ".dataset",
            ".model",
            ".policy",
            ".upload",
            ".internal.export",
            ".internal.ingest.log",
            ".internal.ingest.sketch",
            ".internal.ingest.model",
            ".internal.ingest.policy",
            ".internal.ingest",
            ".backup",
            ".idempotency",
            ".access",
            ".platform.web",
            ".platform.database",
            ".platform",
            ".platform.error",
            FACADES,
            ".internal.verify",
            ".internal.archive",
            ".internal.search",
            ".internal.forecast",
            ".internal.learn",
            ".internal.report",
            ".internal.kernel",
            ".internal.check",
            ".internal.question",
            ".internal.policy",
            ".internal.canonical",
            ".internal.expression",
            ".internal.json",
            ".internal.format",
            ".internal.format.vw",
            ".internal.format.rllib",
            ".internal.format.json",
            ".internal.format.csv",
            ".internal.format.parquet",
            ".internal.format.xlsx",
            ".internal.format.window",
            ".internal.format.row",
            ".table",
            ".internal.text",
            ".engine",
            ".engine.advice",
            ".engine.method",
            ".engine.check",
            ".engine.solve",
            ".engine.witness",
            ".engine.running",
            ".engine.scored",
            ".engine.proof",
            ".internal.counts",
            ".engine.order",
            ".engine.uncertainty",
            ".engine.mdp",
            ".internal.message");

    /** Released classes cannot move, so these reach up to the code that now does their work. */
    private static final Map<String, String> REACHING_UP =
            Map.of("dev.surety.engine.proof.TestKind", ".internal.check", "dev.surety.table.", ".internal.format");

    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.surety");

    @Test
    void dataGoesOneWay() {
        assertThat(CLASSES.stream().map(ArchitectureTest::layerOf).distinct())
                .containsExactlyInAnyOrderElementsOf(TOP_DOWN);
        assertThat(CLASSES.stream()
                        .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
                        .filter(ArchitectureTest::goesUp)
                        .map(Dependency::getDescription))
                .isEmpty();
    }

    private static boolean goesUp(Dependency dependency) {
        JavaClass target = dependency.getTargetClass().getBaseComponentType();
        if (!target.getPackageName().startsWith("dev.surety")) {
            return false;
        }
        JavaClass origin = dependency.getOriginClass();
        return TOP_DOWN.indexOf(layerOf(target)) < TOP_DOWN.indexOf(layerOf(origin))
                && REACHING_UP.entrySet().stream()
                        .noneMatch(allowed -> origin.getName().startsWith(allowed.getKey())
                                && layerOf(target).startsWith(allowed.getValue()));
    }

    private static String layerOf(JavaClass type) {
        return type.getName().matches("dev\\.surety\\.engine\\.(Certifier|Rechecker|RunningTest|Settings)(\\$.*)?")
                ? FACADES
                : type.getPackageName().substring("dev.surety".length());
    }

    @Test
    void theInternalPackagesKnowNeitherSpringNorTheDatabase() {
        noClasses()
                .that()
                .resideInAPackage("dev.surety.internal..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.springframework..", "jakarta..", "java.sql..", "org.hibernate..")
                .check(CLASSES);
    }

    @Test
    void nothingBelowTheControllersAndFiltersKnowsAnHttpStatus() {
        noClasses()
                .that(describe("do not answer requests", type -> !answersRequests(type)))
                .should()
                .dependOnClassesThat(assignableTo(HttpStatusCode.class)
                        .or(assignableTo(ErrorResponse.class))
                        .or(belongToAnyOf(ResponseEntity.class, ResponseStatus.class))
                        .or(equivalentTo(ProblemBody.class)))
                .orShould()
                .callMethodWhere(target(nameMatching("setStatus|sendError")))
                .check(CLASSES);
    }

    private static boolean answersRequests(JavaClass type) {
        return type.isMetaAnnotatedWith(Controller.class)
                || type.isMetaAnnotatedWith(ControllerAdvice.class)
                || type.isAssignableTo(Filter.class)
                || type.isAssignableTo(ProblemFormat.class)
                // What controllers answer with, the filters' set-up, problems with their reader and schema, and
                // templates.
                || type.getSimpleName()
                        .matches(
                                "UploadController|Html|AccessConfiguration|ExceptionTranslator|ProblemBody|ProblemReportValve|ServiceClient|OpenApiConfiguration|Jte\\w+Generated")
                || type.getEnclosingClass()
                        .filter(ArchitectureTest::answersRequests)
                        .isPresent();
    }

    @Test
    void theGateAsksAndDoesNotQuery() {
        noClasses()
                .that()
                .resideInAPackage("dev.surety.gate")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "java.sql..",
                        "jakarta.persistence..",
                        "org.springframework.jdbc..",
                        "org.springframework.data..")
                .orShould()
                .dependOnClassesThat()
                .areAssignableTo(Repository.class)
                .check(CLASSES);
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
