package dev.surety.internal.kernel;

import static java.util.Objects.requireNonNullElse;

import dev.surety.engine.Certificate;
import dev.surety.engine.RiskCharge;
import dev.surety.engine.check.Check;
import dev.surety.engine.mdp.Fingerprint;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.LoggerKnowledge;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Side;
import dev.surety.engine.mdp.Transitions;
import dev.surety.engine.order.Question;
import dev.surety.engine.scored.Scores;
import dev.surety.engine.uncertainty.RiskSplit;
import dev.surety.engine.uncertainty.Uncertainty;
import dev.surety.internal.check.Proof;
import dev.surety.internal.counts.Thinning;
import dev.surety.internal.question.Goal;
import dev.surety.internal.question.Hypothesis;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Makes every key of the risk ledger. Two charges have one key exactly when they rest on the same uncertainty set or
 * the same test, so asking again spends nothing. Stored ledgers hold these keys, so what goes into one, and in which
 * order, must never change: the risk already spent would be charged a second time.
 */
public final class LedgerKey {
    /** A trial's key begins so. It is charged to each of its batches, and counts once. */
    public static final String OF_TRIAL = "trial ";

    private LedgerKey() {}

    /** Returns what running a proof spends. That is nothing for a declared error, which the data did not give. */
    public static Optional<RiskCharge> of(Prover prover, Proof proof) {
        TestDesign design = prover.design();
        return switch (proof.check()) {
            case AUTO -> throw new IllegalArgumentException("AUTO is no check of its own");
            case WORST_CASE -> ofSet(design.hypothesis(), prover.estimate().split());
            case REPLAY, IMPORTANCE_SAMPLING, NORMAL_APPROXIMATION, PAIRED, FLOW, STEPWISE -> {
                Scores scores = design.hypothesis().framing().scores();
                Fingerprint key = scores == null ? ofTest(prover, proof) : ofScores(design, scores);
                yield Optional.of(new RiskCharge(key.hex(), design.risk().testRisk()));
            }
        };
    }

    /** Returns the one charge for the tests of a reward and its guardrails, which together take the question's risk. */
    public static RiskCharge ofGuarded(List<Certificate> outcomes, double risk) {
        Fingerprint key = new Fingerprint().add("guarded");
        outcomes.stream().flatMap(each -> each.charges().stream()).forEach(charge -> key.add(charge.key()));
        outcomes.forEach(
                each -> key.add(each.estimates().candidate(), each.estimates().baseline()));
        return new RiskCharge(key.hex(), risk);
    }

    /**
     * Returns the one charge for all the candidates of a comparison.
     *
     * @param terms the question, in a spelling that holds no ids or names
     * @param policies the digests of the baseline and of any logging policy
     */
    public static RiskCharge ofComparison(String terms, List<String> policies, List<String> candidates, double risk) {
        Fingerprint key = new Fingerprint().add("comparison").add(terms);
        Stream.concat(policies.stream(), candidates.stream().sorted()).forEach(key::add);
        return new RiskCharge(key.hex(), risk);
    }

    public static RiskCharge ofTrial(UUID trial, double risk) {
        return new RiskCharge(OF_TRIAL + trial, risk);
    }

    /**
     * Returns the charge for an uncertainty set, or empty if the set takes no risk. The set does not depend on the
     * policies or the discount, so these do not enter its key.
     */
    private static Optional<RiskCharge> ofSet(Hypothesis hypothesis, @Nullable RiskSplit split) {
        if (split == null || split.risk() == 0) {
            return Optional.empty();
        }
        Problem problem = hypothesis.problem();
        Uncertainty uncertainty = hypothesis.question().options().uncertainty();
        Fingerprint key = new Fingerprint()
                .add("set " + uncertainty.set() + " " + uncertainty.rewards())
                .add(
                        split.rows(),
                        split.intervals(),
                        split.each(),
                        problem.rewardRange().min(),
                        problem.rewardRange().max());
        problem.space().states().names().forEach(key::add);
        return Optional.of(new RiskCharge(key.hex(), split.risk()));
    }

    private static Fingerprint ofTest(Prover prover, Proof proof) {
        TestDesign design = prover.design();
        Goal goal = design.hypothesis().goal();
        Problem problem = design.order().problem();
        Transitions initial = problem.initial();
        Fingerprint key = new Fingerprint()
                .add("test " + proof.check() + " " + (goal.baselineReturn() == null)
                        + goal.marginSide().map(Side::name).orElse(""))
                .add(
                        design.staysCounted()
                                ? ofCounts(design.order())
                                : prover.holdOut().shuffleKey())
                .add(
                        design.risk().gainRisk(),
                        design.staysCounted()
                                ? 0
                                : prover.holdOut().partition().training().size(),
                        problem.discount(),
                        problem.returnRange().min(),
                        problem.returnRange().max(),
                        problem.rewardRange().min())
                .add(proof.candidate().policy().probability())
                .add(problem.baseline().probability())
                .add(
                        initial == null
                                ? ""
                                : Arrays.toString(initial.successor()) + Arrays.toString(initial.probability()));
        if (goal.outcome().per() != null) {
            key.add(goal.outcome().describe())
                    .add(goal.margin().amount(), goal.margin().share());
            key.add(String.valueOf(goal.outcome().per().range()));
        }
        if (design.hypothesis().question().dynamics().eachDecision()) {
            key.add("each decision");
        }
        if (design.readsCovariates(proof.check())) {
            key.add("covariates");
        }

        if (proof.check() == Check.PAIRED || proof.check() == Check.STEPWISE) {
            LoggerKnowledge logger = design.order().logger();
            key.add(logger.basis().name()).add(logger.least()).add(logger.table());
        }
        problem.space().states().names().forEach(key::add);
        problem.space().actions().names().forEach(key::add);
        return key.add(Arrays.toString(problem.space().action()));
    }

    /**
     * Returns a digest of counted rows that includes each row's group. Rules of one shape have the same tables, and
     * differ only in which rows fall in which group.
     */
    private static String ofCounts(Question order) {
        Log log = order.log();
        return new Fingerprint()
                .add("counts " + Thinning.seedOf(log) + order.ordering()
                        + order.states(Question.Statement.LOGGER_ADAPTED))
                .add(Arrays.stream(log.pair()).asDoubleStream().toArray())
                .add(requireNonNullElse(log.propensity(), new double[0]))
                .hex();
    }

    private static Fingerprint ofScores(TestDesign design, Scores scores) {
        Hypothesis hypothesis = design.hypothesis();
        Question order = design.order();
        Problem problem = order.problem();
        return new Fingerprint()
                .add("scores " + hypothesis.question().options().check()
                        + hypothesis.goal().marginSide() + order.ordering()
                        + order.logger().basis())
                .add(
                        design.risk().gainRisk(),
                        problem.discount(),
                        problem.returnRange().min(),
                        problem.returnRange().max(),
                        problem.rewardRange().min())
                .add(scores.candidate())
                .add(scores.baseline())
                .add(order.log().reward())
                .add(requireNonNullElse(order.log().propensity(), new double[0]));
    }
}
