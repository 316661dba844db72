package dev.surety.internal.kernel;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.check.Logging;
import dev.surety.engine.mdp.Figures;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.LoggerKnowledge;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Refusal;
import dev.surety.engine.uncertainty.Estimate;
import dev.surety.engine.uncertainty.UntriedActions;
import dev.surety.internal.message.Field;
import dev.surety.internal.message.Message;
import dev.surety.internal.question.Hypothesis;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Refuses a hypothesis whose statements contradict its data. */
public final class Admission {
    /** Returns must span at least this much, or the squares and cubes that measure a log's noise round to 0. */
    private static final double LEAST_WIDTH = 1e-80;

    private Admission() {}

    /**
     * Checks the declared ranges, the baseline's return and the statements about the logger against the data.
     *
     * @throws Refusal naming the field that the data contradicts, or if a log's returns span too little to compute with
     */
    public static void admit(Hypothesis hypothesis) {
        Problem problem = hypothesis.problem();
        Estimate.admit(problem, hypothesis.question().options().uncertainty());
        UntriedActions.admit(problem);
        Double baselineReturn = hypothesis.goal().baselineReturn();
        boolean rangeDeclared =
                problem.declared().rewardRange() != null || problem.declared().returnRange() != null;
        if (baselineReturn != null && rangeDeclared && !problem.returnRange().contains(baselineReturn)) {
            throw new Refusal(
                    Field.BASELINE_RETURN,
                    "%s lies outside %s, where the declared ranges put every return.",
                    Figures.full(baselineReturn),
                    problem.returnRange());
        }
        Log log = problem.log();
        double width = problem.returnRange().width();
        if (log != null && width > 0 && width < LEAST_WIDTH) {
            throw new Refusal(
                    Field.REWARD_RANGE,
                    "Returns that span less than 1e-80 are too small to compute with. Rescale the rewards.");
        }
        Logging logging = hypothesis.logging();
        if (log != null && logging.byBaseline()) {
            admitBaselineAsLogger(problem, log);
        }
        if (logging.policy() != null) {
            admitLogger(log, logging.policy().restrictedTo(problem.space()));
        }
        if (logging.minPropensity() != null) {
            admitLeast(problem, logging.minPropensity());
        }
    }

    private static void admitBaselineAsLogger(Problem problem, Log log) {
        Arrays.stream(log.pair())
                .filter(pair -> problem.baseline().of(pair) == 0)
                .findFirst()
                .ifPresent(pair -> {
                    throw new Refusal(
                            Field.LOGGED_BY_BASELINE,
                            "The log takes %s, which the baseline never does.",
                            problem.space().describe(pair));
                });
    }

    private static void admitLogger(@Nullable Log log, Policy table) {
        if (log == null) {
            throw new Refusal(
                    Field.LOGGING_POLICY,
                    "This field describes how a log was made, and a model has no log. Leave it out.");
        }
        LoggerKnowledge.firstDisagreement(table.probability(), log, LoggerKnowledge.ROUNDING)
                .ifPresent(row -> {
                    int pair = log.pair()[row];
                    throw table.of(pair) == 0
                            ? new Refusal(
                                    Field.LOGGING_POLICY,
                                    "The log takes %s, which the logging policy never does.",
                                    log.space().describe(pair))
                            : new Refusal(
                                    Field.LOGGING_POLICY,
                                    "The log gives %s the propensity %s, and the logging policy %s. Correct the policy, or drop a rounded column with %s.",
                                    log.space().describe(pair),
                                    Figures.full(requireNonNull(log.propensity())[row]),
                                    Figures.full(table.of(pair)),
                                    Message.parameter("propensity"));
                });
    }

    /**
     * Refuses a declared least propensity that a row undercuts where the policies differ. Without a candidate every row
     * counts, since a proposal could differ from the baseline on any action.
     */
    private static void admitLeast(Problem problem, double least) {
        Log log = problem.log();
        double[] propensity = log == null ? null : log.propensity();
        if (log == null || propensity == null) {
            throw new Refusal(Field.MIN_PROPENSITY, "%s needs a log with a propensity column.", Field.MIN_PROPENSITY);
        }
        Policy candidate = problem.candidate();
        IntStream.range(0, log.rows())
                .filter(row -> propensity[row] < least)
                .filter(row -> candidate == null
                        || candidate.of(log.pair()[row]) != problem.baseline().of(log.pair()[row]))
                .findFirst()
                .ifPresent(row -> {
                    throw new Refusal(
                            Field.MIN_PROPENSITY,
                            "The log gives %s the propensity %s, which is less. Declare the least that the logger can give.",
                            log.space().describe(log.pair()[row]),
                            Figures.full(propensity[row]));
                });
        if (candidate != null) {
            LoggerKnowledge.crowding(problem, candidate, least).ifPresent(why -> {
                throw new Refusal(Field.MIN_PROPENSITY, "%s Leave it out, or keep the baseline in that state.", why);
            });
        }
    }
}
