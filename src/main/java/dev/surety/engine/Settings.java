package dev.surety.engine;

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
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** How to certify. */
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
        double tolerance) {

    /** The decimal digits that a double always keeps. */
    private static final MathContext AS_TYPED = new MathContext(15, RoundingMode.HALF_EVEN);

    /** What is left of a confidence that rounds to 1. */
    private static final BigDecimal LEAST_RISK = new BigDecimal("1e-16");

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
                tolerance);
    }

    MethodOptions methodOptions() {
        return new MethodOptions(method, tuning, uncertainty, risk());
    }

    /** What a held-out proof needs to know. */
    Question question(Problem problem, Provenance provenance) {
        Set<Question.Statement> statements = logging.statements();
        if (provenance.baselineFromLog()) {
            statements.add(Question.Statement.BASELINE_FROM_LOG);
        }
        if (problem.candidate() != null && candidateSawData) {
            statements.add(Question.Statement.CANDIDATE_SAW_DATA);
        }
        return new Question(problem, provenance.digest(), statements, baselineReturn);
    }

    /** In decimal, so that a confidence of 0.95 leaves 0.05 and not a little more. */
    public double risk() {
        return BigDecimal.ONE
                .subtract(new BigDecimal(confidence).round(AS_TYPED))
                .max(LEAST_RISK)
                .doubleValue();
    }
}
