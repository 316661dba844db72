package dev.surety.engine;

import dev.surety.engine.advice.FindingCode;
import dev.surety.engine.advice.PremiseFinding;
import dev.surety.engine.check.Check;
import dev.surety.engine.check.Logging;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.method.Method;
import dev.surety.engine.method.MethodOptions;
import dev.surety.engine.method.Tuning;
import dev.surety.engine.proof.Question;
import dev.surety.engine.uncertainty.Uncertainty;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * How to certify.
 *
 * @param waive the findings that shall not stop an ACCEPT
 */
public record Settings(
        Method method,
        Check check,
        double confidence,
        double margin,
        @Nullable Double baselineReturn,
        Uncertainty uncertainty,
        Logging logging,
        boolean candidateSawData,
        Tuning tuning,
        double tolerance,
        Set<FindingCode> waive) {

    /** The decimal digits that a double always keeps. */
    private static final MathContext AS_TYPED = new MathContext(15, RoundingMode.HALF_EVEN);

    /** What is left of a confidence that rounds to 1. */
    private static final BigDecimal LEAST_RISK = new BigDecimal("1e-16");

    /** With nothing waived. */
    public Settings(
            Method method,
            Check check,
            double confidence,
            double margin,
            @Nullable Double baselineReturn,
            Uncertainty uncertainty,
            Logging logging,
            boolean candidateSawData,
            Tuning tuning,
            double tolerance) {
        this(
                method,
                check,
                confidence,
                margin,
                baselineReturn,
                uncertainty,
                logging,
                candidateSawData,
                tuning,
                tolerance,
                Set.of());
    }

    /** Where returns span less than 1, the tolerance is a share of that span, so that the unit of the rewards does not matter. */
    double toleranceFor(Problem problem) {
        double span = problem.returnRange().width();
        return span > 0 ? tolerance * Math.min(1, span) : tolerance;
    }

    Settings withMethod(Method other) {
        return new Settings(
                other,
                check,
                confidence,
                margin,
                baselineReturn,
                uncertainty,
                logging,
                candidateSawData,
                tuning,
                tolerance,
                waive);
    }

    List<PremiseFinding> unwaived(List<PremiseFinding> findings) {
        return findings.stream()
                .filter(finding -> !waive.contains(finding.code()))
                .toList();
    }

    MethodOptions methodOptions() {
        return new MethodOptions(method, tuning, uncertainty, risk());
    }

    /** What a held-out proof needs to know. */
    Question question(Problem problem, Provenance provenance) {
        return Question.of(problem, statements(problem, provenance), baselineReturn, risk());
    }

    Set<Question.Statement> statements(Problem problem, Provenance provenance) {
        Set<Question.Statement> statements = logging.statements();
        if (provenance.baselineFromLog()) {
            statements.add(Question.Statement.BASELINE_FROM_LOG);
        }
        if (problem.candidate() != null && candidateSawData) {
            statements.add(Question.Statement.CANDIDATE_SAW_DATA);
        }
        return statements;
    }

    /** In decimal, so that a confidence of 0.95 leaves 0.05 and not a little more. */
    public double risk() {
        return BigDecimal.ONE
                .subtract(new BigDecimal(confidence).round(AS_TYPED))
                .max(LEAST_RISK)
                .doubleValue();
    }
}
