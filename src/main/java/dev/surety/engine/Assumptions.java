package dev.surety.engine;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.advice.PremiseFinding;
import dev.surety.engine.check.Check;
import dev.surety.engine.mdp.Declarations;
import dev.surety.engine.mdp.Figures;
import dev.surety.engine.mdp.LoggerKnowledge;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.RewardPlacement;
import dev.surety.engine.order.Ordering;
import dev.surety.engine.order.Question;
import dev.surety.engine.proof.TestKind;
import dev.surety.engine.uncertainty.RewardKind;
import dev.surety.engine.uncertainty.SetKind;
import dev.surety.engine.uncertainty.Support;
import dev.surety.engine.uncertainty.Uncertainty;
import java.util.ArrayList;
import java.util.List;

/** Lists everything that a certificate rests on. */
final class Assumptions {

    private final Problem problem;
    private final Settings settings;
    private final List<Assumption> all = new ArrayList<>();

    private final Framing framing;

    private Assumptions(Problem problem, Settings settings, Framing framing) {
        this.framing = framing;
        this.problem = problem;
        this.settings = settings;
    }

    /** @param findings against the check. A waived one is a premise that the caller has taken on */
    static List<Assumption> of(
            Problem problem,
            Question question,
            Settings settings,
            Provenance provenance,
            Check check,
            boolean shadowed,
            List<PremiseFinding> findings) {
        Assumptions assumptions = new Assumptions(problem, settings, provenance.framing());
        assumptions.process(provenance, check, shadowed);
        if (check.isHeldOut()) {
            assumptions.test(check.kind(), question.ordering());
            assumptions.logger(check.kind(), question.logger());
        }
        assumptions.all.addAll(provenance.framing().premises());
        assumptions.period(check, question.ordering());
        assumptions.declarations();
        assumptions.set();
        findings.stream()
                .filter(finding -> settings.waive().contains(finding.code()))
                .forEach(finding -> assumptions.conditional(
                        "WAIVED_" + finding.code(),
                        "This finding was waived, and does no harm: " + finding.text(),
                        "mend what " + finding.code() + " found"));
        return List.copyOf(assumptions.all);
    }

    private void period(Check check, Ordering ordering) {
        if (problem.log() == null) {
            return;
        }
        if (check.isHeldOut() && ordering == Ordering.SHUFFLED) {
            plain(
                    "EPISODES_ALIKE",
                    "The episodes are independent draws of the logged period's traffic, and the claim is about that period as a whole.");
            plain(
                    "LOGGED_USERS",
                    "Where users recur, each visit was decided afresh, and the claim is about the logged users.");
        } else if (check.assumesMarkov()) {
            plain(
                    "EPISODES_ALIKE",
                    "Given the state and the action, outcomes were alike throughout the logged period.");
        } else {
            plain(
                    "TESTED_PERIOD",
                    "The logger changed, so the claim is about the average over the tested episodes: "
                            + (problem.candidate() == null || framing.isFitted()
                                    ? "those after the training part."
                                    : "all but any that planned the test."));
        }
    }

    private void process(Provenance provenance, Check check, boolean shadowed) {
        boolean needed = check.assumesMarkov();
        if (needed || !framing.isOpen()) {
            plain(
                    needed ? "MARKOV" : "LOSS_BOUND_MARKOV",
                    (needed ? "The" : "For the loss bound and the estimates only: the")
                            + " state holds everything that affects the next reward and the next state.");
        }
        plain("STATIONARY", "The system behaves after deployment as it did in the data.");
        if (problem.log() != null) {
            plain("COMPLETE_LOG", "No row or episode was left out of the log because of its outcome.");
            plain("ALL_ACTIONS_LOGGED", "No row was left out of the log because of its action.");
            plain("STATE_BEFORE_ACTION", "Each row's state was known before its action was chosen.");
            if (framing.isOpen()) {
                plain(
                        "LOSS_BOUND_RANGE",
                        "For the loss bound only: nothing is proved about the best possible policy, so it is taken to reach the top of the range.");
            } else {
                plain("LOSS_BOUND_ACTIONS", lossActions());
            }
        }
        if (problem.log() != null && !framing.actsEverywhere()) {
            plain(
                    "UNLISTED_STATES",
                    "In states that the baseline does not list, the new policy does what the live system does.");
        }
        if (problem.log() != null && !problem.log().isOrdered()) {
            plain("EXACT_COUNTS", "Each counted row has the reward that was really paid, not an average.");
        }
        if (problem.log() != null && problem.log().isOneStep()) {
            plain("ONE_STEP_EPISODES", "Each logged decision was a whole episode, with no effect on later ones.");
        }
        if (provenance.singleDecisions()) {
            plain(
                    Assumption.SINGLE_DECISIONS,
                    "The file holds single decisions, so each one's return is its reward, whatever the discount.");
        }
        if (problem.model() != null) {
            RewardPlacement placement = problem.declared().rewardsOf(problem.model());
            plain(
                    Assumption.REWARDS_ON + placement,
                    placement == RewardPlacement.PAIRS
                            ? "An action pays the same wherever it leads, even to a state that the model does not list for it."
                            : "Rewards belong to moves, and a move that the model does not list may pay anything in the range.");
        }
        if (provenance.binning() != null) {
            plain("BINNED_STATES", "Values in one bin behave alike. The bins are: " + provenance.binning() + ".");
        }
        if (shadowed) {
            plain(
                    "SHADOW_MODEL",
                    "The policy is run beside its shadow model, whose random draws are independent of the real system.");
        }
        if (provenance.baselineFromLog()) {
            conditional(
                    Assumption.BASELINE_FROM_LOG,
                    "The log's action frequencies are the policy that runs today.",
                    "upload the real baseline");
        }
    }

    private String lossActions() {
        int declared = problem.declared().availableActions().size();
        String named = "the %s actions that the log or a policy names, tried there or not"
                .formatted(Figures.count(problem.space().actions().size()));
        return "For the loss bound only: "
                + (declared == 0
                        ? "a state offers none but " + named + "."
                        : "the states in availableActions offer only the actions declared there, and any other none but "
                                + named + ".");
    }

    private void test(TestKind check, Ordering ordering) {
        if (ordering != Ordering.SHUFFLED) {
            plain(
                    "TIME_ORDER",
                    "The time column gives the true order of the decisions, and no decision depended on a later or simultaneous one of another episode.");
        }
        if (ordering == Ordering.SHUFFLED
                || !(check.replays() || settings.logging().adapted())) {
            plain(
                    "INDEPENDENT_EPISODES",
                    "Episodes are independent: the logger never reacted to the outcome of another one.");
        }
        plain("BASELINE_UNSEEN", "The baseline was not trained on the logged outcomes.");
        plain("STEP_ORDER", "Each episode's rows are in the order in which they happened.");
        plain("FIXED_SIZE", "When to stop logging was not decided by looking at the results.");
        if (framing.rivals() > 0) {
            plain(
                    "ONE_OF_THE_ARMS",
                    "The candidate is one action for everyone. It may have been picked with this log, so the risk is shared among the %s that could have been."
                            .formatted(Figures.count(framing.rivals())));
        } else if (problem.candidate() != null && !framing.isFitted()) {
            plain(
                    "CANDIDATE_UNSEEN",
                    "The candidate was neither trained nor picked with this data, or with verdicts on it.");
        }
        if (check.isAsymptotic()) {
            all.add(new Assumption(
                    "NORMAL_ERROR",
                    "The estimate's error is normal, which rare outcomes can make badly wrong.",
                    "use the check AUTO",
                    Guarantee.ASYMPTOTIC));
        }
    }

    private void logger(TestKind check, LoggerKnowledge logger) {
        if (check.assumesMarkov()) {
            return;
        }
        boolean column = requireNonNull(problem.log()).propensity() != null;
        boolean table = check == TestKind.PAIRED && logger.basis() == LoggerKnowledge.Basis.GIVEN;
        plain(
                "PROPENSITIES",
                settings.logging().policy() != null
                        ? "The logging policy made the logged decisions."
                        : column && !table
                                ? "The propensity column holds the logger's true probabilities."
                                : "The baseline made the logged decisions.");
        if (check == TestKind.PAIRED && logger.basis() == LoggerKnowledge.Basis.LEARNED) {
            plain(
                    "LOGGER_TABLE",
                    "In each state the logger offered the same actions, with the same probabilities, every time.");
        }
        if (check == TestKind.PAIRED && logger.least() > 0) {
            plain(
                    "MIN_PROPENSITY",
                    "Every time, each action on which the policies differ had a probability of at least "
                            + Figures.full(logger.least()) + ".");
        }
    }

    private void declarations() {
        Declarations declared = problem.declared();
        if (declared.rewardRange() != null) {
            plain("REWARD_RANGE", "Every reward lies in the declared range " + problem.rewardRange() + ".");
        } else {
            conditional(
                    "REWARD_RANGE_FROM_DATA",
                    "No reward lies outside the range seen, " + problem.rewardRange()
                            + ". One unseen catastrophe would break every bound.",
                    "declare rewardRange");
        }
        if (declared.returnRange() != null) {
            plain("RETURN_RANGE", "From any state onward, every return lies in " + problem.returnRange() + ".");
        }
        if (declared.initialDistribution() != null) {
            plain("INITIAL_DISTRIBUTION", "Episodes start as the declared initial distribution says.");
        } else if (problem.log() != null) {
            plain(
                    "INITIAL_FROM_LOG",
                    "The logged episodes' first states are independent draws of how episodes will start.");
        } else {
            plain("INITIAL_UNIFORM", "Episodes start in every non-terminal state equally often.");
        }
        Double baselineReturn = settings.baselineReturn();
        if (baselineReturn != null) {
            conditional(
                    "BASELINE_RETURN",
                    "The baseline's true return is the declared " + Figures.full(baselineReturn) + ".",
                    "leave out baselineReturn");
        }
    }

    private void set() {
        Uncertainty uncertainty = settings.uncertainty();
        boolean fromLog = problem.log() != null;
        if (!fromLog || uncertainty.error() != null) {
            conditional(
                    "DECLARED_ERROR",
                    "Each true transition row lies within the declared L1 error of the estimated one.",
                    fromLog ? "leave out uncertainty.error" : "certify from a log");
        }
        if (uncertainty.support() == Support.LISTED) {
            conditional(
                    "LISTED_SUPPORT",
                    "An action leads only to the successors that the data lists for it.",
                    "use the support ANY_STATE");
        }
        if (fromLog && uncertainty.set() == SetKind.WEISSMAN) {
            conditional(
                    "FIXED_SAMPLE_SIZES",
                    "Each pair's number of visits was fixed beforehand, as Weissman's bound requires.",
                    "use the set LIKELIHOOD");
        }
        if (fromLog && uncertainty.rewards() == RewardKind.FIXED_PER_PAIR) {
            conditional(
                    "FIXED_REWARDS",
                    "Each action always pays the same reward in a given state.",
                    "use ESTIMATED rewards");
        }
    }

    private void plain(String code, String text) {
        all.add(new Assumption(code, text, null, Guarantee.FINITE_SAMPLE));
    }

    private void conditional(String code, String text, String remedy) {
        all.add(new Assumption(code, text, remedy, Guarantee.CONDITIONAL));
    }
}
