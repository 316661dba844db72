package dev.surety.engine.advice;

import dev.surety.engine.check.Logging;
import dev.surety.engine.mdp.Figures;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.mdp.Space;
import dev.surety.engine.proof.Bets;
import dev.surety.engine.uncertainty.Tally;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Looks for signs that a log contradicts an assumption. They warn, and never change a verdict. */
public final class Diagnostics {

    private static final int MOST_ROWS = 1_000_000;
    private static final double FALSE_ALARM = 1e-3;

    private final Problem problem;
    private final Log log;
    private final Tally tally;
    private final int[] state;
    private final List<String> warnings = new ArrayList<>();

    private Diagnostics(Problem problem, Log log, Tally tally) {
        this.problem = problem;
        this.log = log;
        this.tally = tally;
        this.state = problem.space().stateOfPairs();
    }

    public static List<String> of(Problem problem, Logging logging, @Nullable Tally tally) {
        Log log = problem.log();
        if (log == null || tally == null || !log.isOrdered()) {
            return List.of();
        }
        Diagnostics diagnostics = new Diagnostics(problem, log, tally);
        diagnostics.memory();
        diagnostics.drift();
        diagnostics.propensities(logging);
        return List.copyOf(diagnostics.warnings);
    }

    private void memory() {
        ContingencyScreen dependence = new ContingencyScreen();
        for (int row = 1; row < Math.min(MOST_ROWS, log.rows()); row++) {
            if (!log.starts().get(row)) {
                add(dependence, row, state[log.pair()[row - 1]]);
            }
        }
        if (dependence.isEvident()) {
            warnings.add("The previous state helps to predict what happens next, so the states may not be Markov. "
                    + "Add what is missing to the state, or use the check IMPORTANCE_SAMPLING.");
        }
    }

    private void drift() {
        double[] time = log.time();
        if (time == null && log.starts().cardinality() == log.rows()) {
            // Such a table is stored sorted, so its order means nothing.
            return;
        }
        IntToDoubleFunction when = row -> time == null ? row : time[row];
        int stride = log.rows() / MOST_ROWS + 1;
        int[] rows = IntStream.iterate(0, row -> row < log.rows(), row -> row + stride)
                .toArray();
        double middle = Arrays.stream(rows)
                .mapToDouble(when)
                .sorted()
                .skip(rows.length / 2)
                .findFirst()
                .orElseThrow();
        ContingencyScreen dependence = new ContingencyScreen();
        Arrays.stream(rows).forEach(row -> add(dependence, row, when.applyAsDouble(row) < middle ? 0 : 1));
        if (dependence.isEvident()) {
            warnings.add("Outcomes differ between the first and the last episodes, so the system may drift"
                    + (time == null ? ", unless the episodes were numbered by outcome." : ".")
                    + " Certify on a recent, stable period.");
        }
    }

    private void add(ContingencyScreen dependence, int row, int context) {
        if (log.next()[row] != Log.UNKNOWN) {
            int pair = log.pair()[row];
            dependence.add(
                    pair, context, 2 * (log.next()[row] + 1) + (log.reward()[row] > tally.meanReward()[pair] ? 1 : 0));
        }
    }

    private void propensities(Logging logging) {
        double[] logged = log.propensity();
        if (logged == null && !logging.byBaseline()) {
            return;
        }
        Space space = problem.space();
        double[] stated = logged == null ? problem.baseline().probability() : new double[space.pairs()];
        BitSet varying = new BitSet();
        for (int row = 0; logged != null && row < log.rows(); row++) {
            int pair = log.pair()[row];
            if (stated[pair] > 0 && Math.abs(stated[pair] - logged[row]) > 1e-3 * stated[pair]) {
                varying.set(state[pair]);
            }
            stated[pair] = logged[row];
        }
        if (!varying.isEmpty() && log.time() == null) {
            warnings.add(
                    "One action's propensity varies within a state. If the logger learned as it went, add a time column and set loggerAdapted.");
        }
        IntStream.range(0, space.pairs())
                .filter(pair -> stated[pair] > 0 && !varying.get(state[pair]) && isImplausible(pair, stated[pair]))
                .findFirst()
                .ifPresent(pair -> warnings.add(
                        "The logged actions disagree with their propensities: action \"%s\" in state \"%s\" has %s, but a share of %s."
                                .formatted(
                                        space.actionName(pair),
                                        space.states().get(state[pair]),
                                        Figures.brief(stated[pair]),
                                        Figures.brief(tally.visits()[pair] / visitsOf(state[pair])))));
        // Whatever the logger does, the mean of one over the propensity is at most the number of actions.
        if (logged != null
                && !varying.isEmpty()
                && Bets.spread()
                                .lowerBound(
                                        Arrays.stream(logged)
                                                .limit(MOST_ROWS)
                                                .map(p -> 1 / Math.max(p, 1e-100))
                                                .toArray(),
                                        FALSE_ALARM)
                        > 1.01 * space.actions().size()) {
            warnings.add("The logged actions disagree with their propensities: unlikely actions are logged too often.");
        }
    }

    /** A Chernoff test, with room for a propensity that was rounded to three places. */
    private boolean isImplausible(int pair, double stated) {
        double n = visitsOf(state[pair]);
        double share = tally.visits()[pair] / n;
        double p = new Range(1e-12, 1 - 1e-12).clip(new Range(stated - 5e-4, stated + 5e-4).clip(share));
        double divergence = (share > 0 ? share * Math.log(share / p) : 0)
                + (share < 1 ? (1 - share) * Math.log((1 - share) / (1 - p)) : 0);
        return n * divergence > Math.log(2 * problem.space().pairs() / FALSE_ALARM);
    }

    private double visitsOf(int x) {
        return Arrays.stream(
                        tally.visits(), problem.space().from(x), problem.space().to(x))
                .sum();
    }
}
