package dev.surety.engine.mdp;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What is known of a logger's probabilities before a row is seen. A row's own propensity comes too late to size a bet by.
 *
 * @param table each pair's probability, where the basis is a table. It is 0 for a pair that a learned table has not shown
 * @param least the declared least probability wherever the policies differ, or 0
 */
public record LoggerKnowledge(Basis basis, double[] table, double least) {

    public static final LoggerKnowledge NONE = atLeast(0);

    /** Probabilities that were typed or stored with few digits, such as six times 0.1667, still pass. */
    public static final double ROUNDING = 1e-3;

    public enum Basis {
        /** The logger's whole table was given. */
        GIVEN,
        /** The log shows one propensity for each pair. A pair's counts as known once a row has shown it. */
        LEARNED,
        /** Nothing is known of the logger but, at most, a least probability. */
        LEAST
    }

    private static LoggerKnowledge atLeast(double least) {
        return new LoggerKnowledge(Basis.LEAST, new double[0], least);
    }

    /**
     * Works out what is known of the logger: its given table, a least propensity, a learned table, or nothing.
     *
     * @param logger the policy that is said to have logged, if any. It counts only if the log's propensities are its
     *     own
     * @param steady whether the logger may be one table throughout
     */
    public static LoggerKnowledge of(Log log, @Nullable Policy logger, @Nullable Double least, boolean steady) {
        if (logger != null && firstDisagreement(logger.probability(), log, 0).isEmpty()) {
            return new LoggerKnowledge(Basis.GIVEN, logger.probability(), 0);
        }
        return least != null ? atLeast(least) : steady ? learned(log).orElse(NONE) : NONE;
    }

    /** Returns the logger's table as the log shows it, or empty unless the propensities could be those of one table. */
    private static Optional<LoggerKnowledge> learned(Log log) {
        double[] propensity = log.propensity();
        if (propensity == null) {
            return Optional.empty();
        }
        Space space = log.space();
        double[] table = new double[space.pairs()];
        for (int row = 0; row < log.rows(); row++) {
            table[log.pair()[row]] = propensity[row];
        }
        // More than 1 in all means that not every action was on offer every time.
        boolean overfull = space.actingStates()
                .anyMatch(x -> Arrays.stream(table, space.from(x), space.to(x)).sum() > 1 + ROUNDING);
        return overfull || firstDisagreement(table, log, 0).isPresent()
                ? Optional.empty()
                : Optional.of(new LoggerKnowledge(Basis.LEARNED, table, 0));
    }

    /**
     * Returns the first row that the table could not have logged, or whose propensity is off by more than the share.
     */
    public static OptionalInt firstDisagreement(double[] table, Log log, double share) {
        double[] propensity = log.propensity();
        return IntStream.range(0, log.rows())
                .filter(row -> {
                    double own = table[log.pair()[row]];
                    return own == 0 || (propensity != null && Math.abs(propensity[row] - own) > share * own);
                })
                .findFirst();
    }

    /** Describes a row whose propensity leaves less than the least for the other actions on which the policies differ. */
    public static Optional<String> crowding(Problem problem, Policy candidate, double least) {
        Log log = requireNonNull(problem.log());
        double[] propensity = requireNonNull(log.propensity());
        int[] state = log.space().stateOfPairs();
        double[] owed = new double[state.length];
        Arrays.setAll(owed, pair -> candidate.of(pair) == problem.baseline().of(pair) ? 0 : least);
        double[] inState = new double[log.space().size()];
        IntStream.range(0, owed.length).forEach(pair -> inState[state[pair]] += owed[pair]);
        return IntStream.range(0, log.rows())
                .filter(row -> propensity[row] + inState[state[log.pair()[row]]] - owed[log.pair()[row]] > 1 + ROUNDING)
                .mapToObj(row ->
                        "The log gives %s the propensity %s, which leaves less than the declared least propensity for another action on which the policies differ."
                                .formatted(log.space().describe(log.pair()[row]), Figures.full(propensity[row])))
                .findFirst();
    }

    /**
     * Returns a lower bound on the logger's probability of each of the comparison's pairs, on any row. The bound is 0
     * until the log has shown the action, so that a declaration alone never vouches for one.
     *
     * @param shown the pairs of the log's space that earlier rows took
     */
    public double[] leastFor(Comparison comparison, Space logged, BitSet shown) {
        int[] own = comparison.numbersOf(logged);
        BitSet actions = new BitSet();
        shown.stream().forEach(pair -> actions.set(logged.action()[pair]));
        double[] known = new double[comparison.start()];
        for (int pair = 0; pair < own.length; pair++) {
            if (own[pair] != Labels.ABSENT
                    && (basis == Basis.LEARNED ? shown.get(pair) : actions.get(logged.action()[pair]))) {
                known[own[pair]] = basis != Basis.LEAST ? table[pair] : comparison.change(own[pair]) != 0 ? least : 0;
            }
        }
        return known;
    }

    /** Returns this knowledge for a planner: on a smaller space, and without what only other rows show. */
    public LoggerKnowledge on(Space whole, Log rows) {
        if (basis == Basis.LEAST) {
            return this;
        }
        long[] visits = rows.visits();
        long[] keys = rows.space().keysIn(whole.states(), whole.actions());
        double[] own = new double[keys.length];
        Arrays.setAll(
                own,
                pair -> basis == Basis.LEARNED && visits[pair] == 0
                        ? 0
                        : table[whole.pair((int) (keys[pair] >>> 32), (int) keys[pair])]);
        return new LoggerKnowledge(basis, own, 0);
    }
}
