package dev.surety.internal.question;

import dev.surety.engine.advice.FindingCode;
import dev.surety.engine.advice.PremiseFinding;
import dev.surety.engine.check.Check;
import dev.surety.engine.mdp.Declarations;
import dev.surety.engine.method.Tuning;
import dev.surety.engine.uncertainty.Uncertainty;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a caller asks: is the candidate better than the baseline on the goal, and on every guardrail, at this
 * confidence? It is made once, from a request with its standard and defaults filled in. A guardrail's question, a
 * trial's look and the test of a fitted candidate are transforms of it.
 *
 * @param goal what must improve, which is the reward
 * @param guardrails what must not suffer
 * @param family the candidates that share the risk with this one
 */
public record Question(
        Goal goal,
        List<Goal> guardrails,
        double confidence,
        Dynamics dynamics,
        Logger logger,
        CandidateSource candidate,
        Options options,
        Family family) {

    /** The decimal digits that a double always keeps. */
    private static final MathContext AS_TYPED = new MathContext(15, RoundingMode.HALF_EVEN);

    /** The risk of a confidence that rounds to 1. */
    private static final BigDecimal LEAST_RISK = new BigDecimal("1e-16");

    /**
     * What the caller declares of the process, whichever outcome is asked about.
     *
     * @param initialDistribution each start state's probability, or null where the data shows the starts
     * @param availableActions for some states, the only actions on offer there
     * @param horizon how many of an episode's first rewards make its return, or null for all of them
     * @param eachDecision whether each row of an episode is judged by its own reward alone. The discount is then 0
     */
    public record Dynamics(
            double discount,
            @Nullable Map<String, Double> initialDistribution,
            Map<String, List<String>> availableActions,
            @Nullable Integer horizon,
            boolean eachDecision) {

        /** Makes the dynamics of whole episodes. */
        public Dynamics(
                double discount,
                @Nullable Map<String, Double> initialDistribution,
                Map<String, List<String>> availableActions) {
            this(discount, initialDistribution, availableActions, null, false);
        }

        /** Returns how far ahead the question looks. At a horizon of 1 there is nothing to discount. */
        public Horizon ahead() {
            return new Horizon(horizon, horizon != null && horizon == 1 ? 0 : discount);
        }

        /** Returns the states that the declarations name, which the log may lack. */
        Set<String> namedStates() {
            Set<String> named = new HashSet<>(availableActions.keySet());
            named.addAll(initialDistribution == null ? Set.of() : initialDistribution.keySet());
            return named;
        }
    }

    /**
     * How the question is to be answered.
     *
     * @param waived the findings that shall not stop an ACCEPT
     * @param tolerance the largest error that the solver may leave in a value
     */
    public record Options(
            Check check, Uncertainty uncertainty, Set<FindingCode> waived, Tuning tuning, double tolerance) {}

    /** Returns 1 - confidence, worked out in decimal, so that a confidence of 0.95 leaves 0.05 and not a little more. */
    public static double riskOf(double confidence) {
        return BigDecimal.ONE
                .subtract(new BigDecimal(confidence).round(AS_TYPED))
                .max(LEAST_RISK)
                .doubleValue();
    }

    /** Returns the risk of this candidate's test. In a comparison it is a share of what the confidence allows. */
    public double risk() {
        return riskOf(confidence) / family.shares();
    }

    /** Returns the goal and then the guardrails. An ACCEPT needs a bound on each. */
    public List<Goal> goals() {
        return Stream.concat(Stream.of(goal), guardrails.stream()).toList();
    }

    /** Returns the question about one goal alone, such as a guardrail. */
    public Question about(Goal only) {
        return new Question(only, List.of(), confidence, dynamics, logger, candidate, options, family);
    }

    public Question withConfidence(double other) {
        return new Question(goal, guardrails, other, dynamics, logger, candidate, options, family);
    }

    /** Returns the question about whole episodes at another discount, whatever its horizon was. */
    public Question withDiscount(double discount) {
        Dynamics other = new Dynamics(discount, dynamics.initialDistribution(), dynamics.availableActions());
        return new Question(goal, guardrails, confidence, other, logger, candidate, options, family);
    }

    public Question withLogger(Logger other) {
        return new Question(goal, guardrails, confidence, dynamics, other, candidate, options, family);
    }

    public Question withCandidate(CandidateSource other) {
        return new Question(goal, guardrails, confidence, dynamics, logger, other, options, family);
    }

    public Question withFamily(Family other) {
        return new Question(goal, guardrails, confidence, dynamics, logger, candidate, options, other);
    }

    /** Returns the findings that stop an ACCEPT. */
    public List<PremiseFinding> unwaived(List<PremiseFinding> findings) {
        return findings.stream()
                .filter(finding -> !options.waived().contains(finding.code()))
                .toList();
    }

    /** Returns what the engine needs to know of the process and of the goal's ranges. */
    Declarations declarations() {
        return new Declarations(
                dynamics.discount(),
                goal.rewardRange(),
                goal.returnRange(),
                dynamics.initialDistribution(),
                null,
                dynamics.availableActions());
    }
}
