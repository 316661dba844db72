package dev.surety.engine.proof;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.mdp.Sample;
import dev.surety.engine.mdp.Transitions;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Reweights whole logged episodes. It needs the true propensities, but not Markov states.
 *
 * <p>An episode's two terms in {@link WeightedEpisodes} are non-negative, and their sum has a mean of at most the improvement plus
 * {@code hi - lo}, which {@link Bets} then bounds. The plan holds only the bets.
 */
final class ImportanceSamplingProof {

    private ImportanceSamplingProof() {}

    static Optional<String> obstacle(Question question) {
        Problem problem = question.problem();
        Log log = question.log();
        int[] state = problem.space().stateOfPairs();
        Transitions initial = problem.initial();
        if (log.propensity() == null && !question.states(Question.Statement.LOGGED_BY_BASELINE)) {
            return Optional.of("it needs a propensity column, or loggedByBaseline: true");
        } else if (initial != null
                && (initial.size(0) > 1
                        || log.starts().stream().anyMatch(row -> state[log.pair()[row]] != initial.successor()[0]))) {
            return Optional.of("it measures the log's own start distribution, so initialDistribution must be left out");
        } else if (IntStream.range(1, log.rows())
                .anyMatch(row -> !log.starts().get(row) && log.next()[row - 1] != state[log.pair()[row]])) {
            return Optional.of(
                    "it needs whole episodes, and some rows do not continue from the next_state before them");
        } else if (question.states(Question.Statement.LOGGER_ADAPTED) && overlaps(log)) {
            return Optional.of("the logger learned, and episodes overlap in time");
        }
        return Optional.empty();
    }

    static ProvenBounds bounds(Question question, Sample test, Bets bets, Policy candidate, double risk) {
        Problem problem = question.problem();
        Range returns = problem.returnRange();
        WeightedEpisodes episodes =
                new WeightedEpisodes(problem, test.log(), test.episodeStarts().toArray());
        double[] above = episodes.candidateTerms(candidate);
        Double declared = question.baselineReturn();
        if (declared != null) {
            return ProvenBounds.between(returns.clip(returns.min() + bets.lowerBound(above, risk)), declared);
        }
        double[] below = episodes.baselineTerms();
        double bound = bets.lowerBound(WeightedEpisodes.sum(above, below), risk)
                - returns.width()
                - inflation(episodes.weights(problem.baseline()), below, returns);
        return new ProvenBounds(
                Math.min(returns.width(), Math.nextDown(bound)),
                returns.clip(returns.min() + Bets.spread().lowerBound(above, risk)),
                returns.clip(returns.max() - Bets.spread().lowerBound(below, risk)));
    }

    /**
     * What a policy's terms owe to weights that average more than 1. The proof does not need it taken off. A baseline that was
     * fitted to the log has such weights, and would otherwise be beaten by any candidate.
     */
    private static double inflation(double[] weights, double[] terms, Range returns) {
        double weight = Arrays.stream(weights).average().orElse(1);
        return Math.min(returns.width(), Arrays.stream(terms).average().orElse(0) * Math.max(0, 1 - 1 / weight));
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
