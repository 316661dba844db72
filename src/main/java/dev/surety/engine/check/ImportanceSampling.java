package dev.surety.engine.check;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.mdp.Sample;
import dev.surety.engine.mdp.Side;
import dev.surety.engine.mdp.Transitions;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.stream.IntStream;

/** Reweights whole logged episodes. It needs the true propensities, but not Markov states. */
final class ImportanceSampling implements HeldOutCheck {

    private static final int MOST_REHEARSED = 500_000;

    /** Keeps a draw finite. Lowering one is always sound. */
    private static final double LARGEST_DRAW = 1e150;

    @Override
    public boolean assumesMarkov() {
        return false;
    }

    @Override
    public Optional<String> obstacle(Problem problem, Logging logging) {
        Log log = requireNonNull(problem.log());
        int[] state = problem.space().stateOfPairs();
        Transitions initial = problem.initial();
        if (log.propensity() == null && !logging.byBaseline()) {
            return Optional.of("it needs a propensity column, or loggedByBaseline: true");
        } else if (initial != null
                && (initial.size(0) > 1
                        || log.starts().stream().anyMatch(row -> state[log.pair()[row]] != initial.successor()[0]))) {
            return Optional.of("it measures the log's own start distribution, so initialDistribution must be left out");
        } else if (IntStream.range(1, log.rows())
                .anyMatch(row -> !log.starts().get(row) && log.next()[row - 1] != state[log.pair()[row]])) {
            return Optional.of(
                    "it needs whole episodes, and some rows do not continue from the next_state before them");
        } else if (logging.adapted() && overlaps(log)) {
            return Optional.of("the logger learned, and episodes overlap in time");
        }
        return Optional.empty();
    }

    @Override
    public Plan plan(Rehearsal rehearsal, Policy candidate, double risk) {
        Problem problem = rehearsal.problem();
        Range returns = problem.returnRange();
        Double declared = rehearsal.terms().baselineReturn();
        Sample rows = rehearsal
                .rows()
                .slice(0, Math.min(MOST_REHEARSED, rehearsal.rows().size()));
        // An episode that runs on past the training part must not be read there.
        BitSet inside = rehearsal.once(
                BitSet.class,
                () -> IntStream.range(0, rows.size()).map(rows::row).collect(BitSet::new, BitSet::set, BitSet::or));
        int[] whole = rows.episodeStarts()
                .filter(start -> inside.get(rows.log().episodeEnd(start) - 1))
                .toArray();
        double[] rehearsed = declared == null
                ? sum(candidateTerms(problem, candidate, whole), baselineTerms(problem, whole))
                : candidateTerms(problem, candidate, whole);
        Forecast seen = Forecast.of(
                0,
                rehearsed,
                whole.length,
                rehearsal.ratio() * rehearsal.tally().episodes());
        double expected = rehearsal.value(candidate)
                - returns.min()
                + (declared == null ? returns.max() - rehearsal.value(problem.baseline()) : 0);
        // Cut-off tails and paths that the logger hardly takes show as a mean that falls short of the model's.
        double loss = Math.max(0, expected - seen.mean() - Math.sqrt(seen.variance() / Math.max(1, whole.length)));
        Forecast forecast = new Forecast(
                loss, whole.length == 0 ? 0 : expected - loss, seen.variance(), whole.length == 0 ? 0 : seen.draws());
        return new Plan(whole.length == 0 ? expected : forecast.cost(risk), test -> {
            int[] starts = test.episodeStarts().toArray();
            double[] above = candidateTerms(problem, candidate, starts);
            if (declared != null) {
                return Bounds.between(
                        returns.clip(returns.min() + forecast.bets(risk).lowerBound(above, risk)), declared);
            }
            double[] below = baselineTerms(problem, starts);
            double bound = forecast.bets(risk).lowerBound(sum(above, below), risk)
                    - returns.width()
                    - inflation(problem, starts, below);
            return new Bounds(
                    Math.min(returns.width(), Math.nextDown(bound)),
                    returns.clip(returns.min() + Betting.spread().lowerBound(above, risk)),
                    returns.clip(returns.max() - Betting.spread().lowerBound(below, risk)));
        });
    }

    /**
     * What the baseline's terms owe to weights that average more than 1. The proof does not need it taken off. A baseline that
     * was fitted to the log has such weights, and would otherwise be beaten by any candidate.
     */
    private static double inflation(Problem problem, int[] starts, double[] terms) {
        Log log = requireNonNull(problem.log());
        double weight = Arrays.stream(starts)
                .mapToDouble(start -> {
                    double product = 1;
                    for (int row = start, end = log.episodeEnd(start); row < end; row++) {
                        product = Math.min(LARGEST_DRAW, product * ratio(problem, problem.baseline(), row));
                    }
                    return product;
                })
                .average()
                .orElse(1);
        return Math.min(
                problem.returnRange().width(), Arrays.stream(terms).average().orElse(0) * Math.max(0, 1 - 1 / weight));
    }

    private static double ratio(Problem problem, Policy policy, int row) {
        Log log = requireNonNull(problem.log());
        double[] propensity = log.propensity();
        int pair = log.pair()[row];
        return Math.min(
                LARGEST_DRAW,
                policy.of(pair) / (propensity == null ? problem.baseline().of(pair) : propensity[row]));
    }

    private static double[] candidateTerms(Problem problem, Policy candidate, int[] starts) {
        // Rewards are never shifted to qualify: that would favour long episodes.
        boolean perDecision = problem.rewardRange().min() >= 0;
        return Arrays.stream(starts)
                .mapToDouble(start -> term(problem, candidate, Side.LOWER, perDecision, start))
                .toArray();
    }

    private static double[] baselineTerms(Problem problem, int[] starts) {
        return Arrays.stream(starts)
                .mapToDouble(start -> term(problem, problem.baseline(), Side.UPPER, false, start))
                .toArray();
    }

    /** One episode's signed return above the floor, weighted to the policy. A cut-off tail is completed with the floor. */
    private static double term(Problem problem, Policy policy, Side side, boolean perDecision, int start) {
        Log log = requireNonNull(problem.log());
        Range returns = side.signed(problem.returnRange());
        int end = log.episodeEnd(start);
        double weight = 1;
        double discount = 1;
        double total = 0;
        double weighted = 0;
        for (int row = start; row < end && weight > 0; row++) {
            weight = Math.min(LARGEST_DRAW, weight * ratio(problem, policy, row));
            total += discount * side.sign() * log.reward()[row];
            weighted += weight * discount * log.reward()[row];
            discount *= problem.discount();
        }
        double tail = log.next()[end - 1] == Log.END ? 0 : discount * returns.min();
        return Math.min(LARGEST_DRAW, perDecision ? weighted : weight * (returns.clip(total + tail) - returns.min()));
    }

    private static double[] sum(double[] a, double[] b) {
        return IntStream.range(0, a.length).mapToDouble(i -> a[i] + b[i]).toArray();
    }

    private static boolean overlaps(Log log) {
        double[] time = requireNonNull(log.time());
        double[] begins =
                log.starts().stream().mapToDouble(start -> time[start]).sorted().toArray();
        double[] ends = log.starts().stream()
                .mapToDouble(start -> time[log.episodeEnd(start) - 1])
                .sorted()
                .toArray();
        return IntStream.range(1, begins.length).anyMatch(i -> begins[i] <= ends[i - 1]);
    }
}
