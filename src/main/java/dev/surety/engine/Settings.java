package dev.surety.engine;

import dev.surety.engine.advice.FindingCode;
import dev.surety.engine.check.Check;
import dev.surety.engine.check.Logging;
import dev.surety.engine.mdp.Declarations;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.method.Method;
import dev.surety.engine.method.Tuning;
import dev.surety.engine.uncertainty.Uncertainty;
import dev.surety.internal.canonical.PolicyTable;
import dev.surety.internal.question.CandidateSource;
import dev.surety.internal.question.Family;
import dev.surety.internal.question.Goal;
import dev.surety.internal.question.Hypothesis;
import dev.surety.internal.question.Logger;
import dev.surety.internal.question.Margin;
import dev.surety.internal.question.Question;
import java.util.List;
import java.util.Set;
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

    /** Creates settings with a margin in the reward's units. */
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

    /** Creates settings that waive no finding. */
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

    /** Returns these settings for a candidate that is handed in, whoever proposed it. */
    public Settings forCandidate(boolean sawData) {
        return changed(Method.AUTO, logging, sawData, negated);
    }

    public Settings withLogging(Logging other) {
        return changed(method, other, candidateSawData, negated);
    }

    /**
     * Returns the settings for a proof that the candidate is the worse of the two, once the policies have changed
     * places.
     *
     * @param toMargin whether falling short of a margin above 0 counts too
     */
    public Settings reversed(Policy baseline, double risk, boolean toMargin) {
        Margin reversed = Margin.of(relativeMargin == null ? margin : null, relativeMargin)
                .reversed(toMargin, negated);
        Logging same = logging.byBaseline() && !logging.adapted()
                ? new Logging(false, false, baseline, null)
                : new Logging(false, logging.adapted(), logging.policy(), logging.minPropensity());
        return new Settings(
                method,
                check,
                1 - risk,
                reversed.amount(),
                null,
                uncertainty,
                same,
                candidateSawData,
                tuning,
                tolerance,
                waive,
                relativeMargin == null ? null : reversed.share(),
                negated);
    }

    public Settings forNegatedRewards() {
        return changed(method, logging, candidateSawData, true);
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

    /** Returns these settings and the problem as the typed question that the kernel takes. */
    Hypothesis hypothesis(Problem problem, Provenance provenance) {
        Declarations declared = problem.declared();
        Policy logger = logging.policy();
        Question question = new Question(
                new Goal(
                        new Goal.Outcome(null, negated, null),
                        Margin.of(margin == 0 ? null : margin, relativeMargin),
                        declared.rewardRange(),
                        declared.returnRange(),
                        baselineReturn),
                List.of(),
                confidence,
                new Question.Dynamics(declared.discount(), declared.initialDistribution(), declared.availableActions()),
                Logger.of(
                        logger == null ? null : new PolicyTable(logger),
                        logging.byBaseline(),
                        logging.adapted(),
                        logging.minPropensity()),
                CandidateSource.of(problem.candidate() != null, candidateSawData, method, null),
                new Question.Options(check, uncertainty, waive, tuning, tolerance),
                Family.ALONE);
        return new Hypothesis(question, problem, provenance);
    }

    /** Returns 1 - confidence, computed in decimal so that a confidence of 0.95 leaves 0.05 and not a little more. */
    public double risk() {
        return Question.riskOf(confidence);
    }
}
