package dev.surety.engine;

import static java.util.Objects.requireNonNullElse;

import dev.surety.engine.advice.FindingCode;
import dev.surety.engine.advice.PremiseFinding;
import dev.surety.engine.check.Check;
import dev.surety.engine.check.Logging;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Side;
import dev.surety.engine.method.Method;
import dev.surety.engine.method.MethodOptions;
import dev.surety.engine.method.Tuning;
import dev.surety.engine.order.CountedRows;
import dev.surety.engine.order.Question;
import dev.surety.engine.uncertainty.Uncertainty;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * How to certify.
 *
 * @param waive the findings that shall not stop an ACCEPT
 * @param relativeMargin if present, the margin is this share of the baseline's return
 * @param negated whether the rewards are minus an outcome that is better when lower. A relative margin is a share of that outcome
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
        Set<FindingCode> waive,
        @Nullable Double relativeMargin,
        boolean negated) {

    /** The decimal digits that a double always keeps. */
    private static final MathContext AS_TYPED = new MathContext(15, RoundingMode.HALF_EVEN);

    /** What is left of a confidence that rounds to 1. */
    private static final BigDecimal LEAST_RISK = new BigDecimal("1e-16");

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
            double tolerance,
            Set<FindingCode> waive,
            @Nullable Double relativeMargin) {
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
                waive,
                relativeMargin,
                false);
    }

    /** With a margin in the reward's units. */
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
            double tolerance,
            Set<FindingCode> waive) {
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
                waive,
                null,
                false);
    }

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

    /** For a candidate that is handed in, whoever proposed it. */
    public Settings forCandidate(boolean sawData) {
        return changed(Method.AUTO, logging, sawData, negated);
    }

    public Settings withLogging(Logging other) {
        return changed(method, other, candidateSawData, negated);
    }

    /**
     * For a proof that the candidate is the worse of the two, once the policies have changed places.
     *
     * @param toMargin whether falling short of a margin above 0 counts too
     */
    public Settings reversed(Policy baseline, double risk, boolean toMargin) {
        double asked = requireNonNullElse(relativeMargin, margin);
        double allowed = toMargin ? asked : Math.min(0, asked);
        // The share was one of the old baseline's return, and becomes one of the old candidate's.
        Double share = relativeMargin == null
                ? null
                : -allowed / Math.max(Double.MIN_NORMAL, 1 + (negated ? -allowed : allowed)) + 0.0;
        Logging same = logging.byBaseline() && !logging.adapted()
                ? new Logging(false, false, baseline, null)
                : new Logging(false, logging.adapted(), logging.policy(), logging.minPropensity());
        return new Settings(
                method,
                check,
                1 - risk,
                share == null ? 0.0 - allowed : 0,
                null,
                uncertainty,
                same,
                candidateSawData,
                tuning,
                tolerance,
                waive,
                share,
                negated);
    }

    public Settings forNegatedRewards() {
        return changed(method, logging, candidateSawData, true);
    }

    Settings withMethod(Method other) {
        return changed(other, logging, candidateSawData, negated);
    }

    private Settings changed(Method otherMethod, Logging otherLogging, boolean sawData, boolean isNegated) {
        return new Settings(
                otherMethod,
                check,
                confidence,
                margin,
                baselineReturn,
                uncertainty,
                otherLogging,
                sawData,
                tuning,
                tolerance,
                waive,
                relativeMargin,
                isNegated);
    }

    List<PremiseFinding> unwaived(List<PremiseFinding> findings) {
        return findings.stream()
                .filter(finding -> !waive.contains(finding.code()))
                .toList();
    }

    MethodOptions methodOptions() {
        return new MethodOptions(method, tuning, uncertainty, risk());
    }

    /** The side from which the margin needs the baseline's return bounded, if it does. */
    Optional<Side> marginSide() {
        return relativeMargin == null || relativeMargin == 0 || baselineReturn != null
                ? Optional.empty()
                : Optional.of((relativeMargin < 0) != negated ? Side.LOWER : Side.UPPER);
    }

    /** What the bound on the improvement must exceed. No bound can, if the margin is a share of a return that may be negative. */
    double marginGiven(ToDoubleFunction<Side> baselineBound) {
        if (relativeMargin == null || relativeMargin == 0) {
            return margin;
        }
        double whole = baselineReturn != null
                ? baselineReturn
                : baselineBound.applyAsDouble(marginSide().orElseThrow());
        double outcome = negated ? -whole : whole;
        return outcome >= 0 ? relativeMargin * outcome + 0.0 : Double.POSITIVE_INFINITY;
    }

    /** What a held-out proof needs to know. Its log has counted decisions written out, and the propensities of the logger's table. */
    Question question(Problem problem, Provenance provenance) {
        Log log = problem.log();
        Policy table = logging.policy() == null ? null : logging.policy().restrictedTo(problem.space());
        Problem tested = problem;
        if (log != null && check != Check.WORST_CASE) {
            Log rows = CountedRows.writtenOut(log);
            tested = problem.with(table == null ? rows : rows.loggedBy(table), problem.candidate());
        }
        return Question.of(tested, statements(problem, provenance), baselineReturn, risk())
                .knowing(table, logging.minPropensity());
    }

    Set<Question.Statement> statements(Problem problem, Provenance provenance) {
        Set<Question.Statement> statements = logging.statements();
        if (provenance.baselineFromLog()) {
            statements.add(Question.Statement.BASELINE_FROM_LOG);
        }
        if (problem.candidate() != null && candidateSawData) {
            statements.add(Question.Statement.CANDIDATE_SAW_DATA);
        }
        switch (provenance.framing().states()) {
            case FROM_LOG -> statements.add(Question.Statement.STATES_FROM_LOG);
            case GROUPS -> statements.add(Question.Statement.STATES_ARE_GROUPS);
            case FIXED -> {}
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
