package dev.surety.engine;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.check.Logging;
import dev.surety.engine.mdp.Figures;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.LoggerKnowledge;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Refusal;
import dev.surety.engine.method.Method;
import dev.surety.engine.uncertainty.Estimate;
import dev.surety.engine.uncertainty.UntriedActions;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Refuses settings that contradict each other or the data. */
final class Admission {

    private static final String LOGGER = "loggingPolicyId";
    private static final String LEAST = "minPropensity";

    /** Below this, the squares and cubes that measure a log's noise round to 0. */
    private static final double LEAST_WIDTH = 1e-80;

    private Admission() {}

    static void admit(Problem problem, Settings settings) {
        Estimate.admit(problem, settings.uncertainty());
        UntriedActions.admit(problem);
        if (problem.candidate() != null && settings.method() != Method.AUTO) {
            throw new Refusal(
                    "method", "A method proposes a policy, and candidatePolicyId supplies one. Give only one of them.");
        }
        settings.method().admit(problem);
        Double baselineReturn = settings.baselineReturn();
        boolean rangeDeclared =
                problem.declared().rewardRange() != null || problem.declared().returnRange() != null;
        if (baselineReturn != null && rangeDeclared && !problem.returnRange().contains(baselineReturn)) {
            throw new Refusal(
                    "baselineReturn",
                    "%s lies outside %s, where the declared ranges put every return."
                            .formatted(Figures.full(baselineReturn), problem.returnRange()));
        }
        if (settings.relativeMargin() != null && settings.margin() != 0) {
            throw new Refusal("relativeMargin", "Give only one of margin and relativeMargin.");
        }
        Log log = problem.log();
        double width = problem.returnRange().width();
        if (log != null && width > 0 && width < LEAST_WIDTH) {
            throw new Refusal(
                    "rewardRange",
                    "Returns that span less than 1e-80 are too small to compute with. Rescale the rewards.");
        }
        Logging logging = settings.logging();
        if (log != null && logging.byBaseline()) {
            Arrays.stream(log.pair())
                    .filter(pair -> problem.baseline().of(pair) == 0)
                    .findFirst()
                    .ifPresent(pair -> {
                        throw new Refusal(
                                "loggedByBaseline",
                                "The log takes %s, which the baseline never does."
                                        .formatted(problem.space().describe(pair)));
                    });
        }
        if (logging.policy() != null) {
            admitLogger(problem, logging, logging.policy().restrictedTo(problem.space()));
        }
        if (logging.minPropensity() != null) {
            admitLeast(problem, logging, logging.minPropensity());
        }
    }

    private static void admitLogger(Problem problem, Logging logging, Policy table) {
        Log log = problem.log();
        if (log == null || logging.byBaseline() || logging.adapted()) {
            throw new Refusal(
                    LOGGER,
                    log == null
                            ? "A model has no logger. Leave it out."
                            : logging.adapted()
                                    ? "A logger that learned is no one table. Leave it out, and export the propensities."
                                    : "Give only one of loggingPolicyId and loggedByBaseline.");
        }
        LoggerKnowledge.firstDisagreement(table.probability(), log, LoggerKnowledge.ROUNDING)
                .ifPresent(row -> {
                    int pair = log.pair()[row];
                    throw new Refusal(
                            LOGGER,
                            table.of(pair) == 0
                                    ? "The log takes %s, which the logging policy never does."
                                            .formatted(log.space().describe(pair))
                                    : "The log gives %s the propensity %s, and the logging policy %s. Correct the policy, or drop a rounded column with ?propensity=."
                                            .formatted(
                                                    log.space().describe(pair),
                                                    Figures.full(requireNonNull(log.propensity())[row]),
                                                    Figures.full(table.of(pair))));
                });
    }

    /** A proposal could differ from the baseline on any action. */
    private static void admitLeast(Problem problem, Logging logging, double least) {
        Log log = problem.log();
        double[] propensity = log == null ? null : log.propensity();
        if (log == null || propensity == null || logging.policy() != null) {
            throw new Refusal(
                    LEAST,
                    logging.policy() != null
                            ? "The logging policy gives every propensity. Leave minPropensity out."
                            : "It speaks of a log's propensity column, and there is none.");
        }
        Policy candidate = problem.candidate();
        IntStream.range(0, log.rows())
                .filter(row -> propensity[row] < least)
                .filter(row -> candidate == null
                        || candidate.of(log.pair()[row]) != problem.baseline().of(log.pair()[row]))
                .findFirst()
                .ifPresent(row -> {
                    throw new Refusal(
                            LEAST,
                            "The log gives %s the propensity %s, which is less. Declare the least that the logger can give."
                                    .formatted(log.space().describe(log.pair()[row]), Figures.full(propensity[row])));
                });
        if (candidate != null) {
            LoggerKnowledge.crowding(problem, candidate, least).ifPresent(why -> {
                throw new Refusal(LEAST, why + " Leave it out, or keep the baseline in that state.");
            });
        }
    }
}
