package dev.surety.engine.proof;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.mdp.Sample;
import dev.surety.engine.mdp.Side;
import dev.surety.engine.mdp.Transitions;
import dev.surety.engine.order.Ordering;
import dev.surety.engine.order.Question;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Reweights whole logged episodes. It needs the true propensities, but not Markov states.
 *
 * <p>An episode's two terms in {@link WeightedEpisodes} are non-negative, and their sum has a mean of at most the improvement plus
 * {@code hi - lo}, which {@link Bets} then bounds, or in time order {@link DriftProofBound}. The plan holds only the bets.
 */
final class ImportanceSamplingProof {

    private ImportanceSamplingProof() {}

    static Optional<String> obstacle(Question question) {
        Problem problem = question.problem();
        Log log = question.log();
        int[] state = problem.space().stateOfPairs();
        Transitions initial = problem.initial();
        if (log.propensity() == null && !question.states(Question.Statement.LOGGED_BY_BASELINE)) {
            return Optional.of("it needs a propensity column, loggingPolicyId, evenSplit, or loggedByBaseline: true");
        } else if (initial != null
                && (initial.size(0) > 1
                        || log.starts().stream().anyMatch(row -> state[log.pair()[row]] != initial.successor()[0]))) {
            return Optional.of("it measures the log's own start distribution, so initialDistribution must be left out");
        } else if (IntStream.range(1, log.rows())
                .anyMatch(row -> !log.starts().get(row) && log.next()[row - 1] != state[log.pair()[row]])) {
            return Optional.of(
                    "it needs whole episodes, and some rows do not continue from the next_state before them");
        } else if (question.states(Question.Statement.LOGGER_ADAPTED)
                && overlaps(log, question.ordering() == Ordering.RELEASED)) {
            return Optional.of("the logger learned, and episodes overlap in time");
        }
        return Optional.empty();
    }

    static ProvenBounds bounds(Question question, Sample test, Bets bets, Policy candidate, double risk) {
        Problem problem = question.problem();
        Range returns = problem.returnRange();
        WeightedEpisodes episodes =
                new WeightedEpisodes(problem, test.log(), test.episodeStarts().toArray());
        MeanBound mean = (draws, stakes, guess) -> question.ordering() == Ordering.BY_TIME
                ? DriftProofBound.lowerBound(draws, guess, stakes, risk)
                : stakes.lowerBound(draws, risk);
        double[] above = episodes.candidateTerms(candidate);
        double aboveExcess = question.ordering() == Ordering.RELEASED
                ? 0
                : WeightedEpisodes.inflation(episodes.weights(candidate), above, returns);
        Double declared = question.baselineReturn();
        if (declared != null) {
            double lower = mean.of(above, bets, declared - returns.min()) - aboveExcess;
            return ProvenBounds.between(returns.clip(returns.min() + lower), declared);
        }
        double[] below = episodes.baselineTerms();
        double bound = mean.of(WeightedEpisodes.sum(above, below), bets, returns.width())
                - returns.width()
                - WeightedEpisodes.inflation(episodes.weights(problem.baseline()), below, returns)
                - aboveExcess;
        return new ProvenBounds(
                Math.min(returns.width(), Math.nextDown(bound)),
                returns.clip(returns.min() + mean.of(above, Bets.spread(), returns.width() / 2)),
                returns.clip(returns.max() - mean.of(below, Bets.spread(), returns.width() / 2)));
    }

    static double baseline(Question question, Sample test, Side side, double risk) {
        Problem problem = question.problem();
        Range returns = side.signed(problem.returnRange());
        WeightedEpisodes episodes =
                new WeightedEpisodes(problem, test.log(), test.episodeStarts().toArray());
        double[] terms = side == Side.LOWER ? episodes.candidateTerms(problem.baseline()) : episodes.baselineTerms();
        return side.sign()
                * returns.clip(
                        returns.min() + DriftProofBound.lowerBound(terms, returns.width() / 2, Bets.spread(), risk));
    }

    private interface MeanBound {
        /** @param guess of the draws' mean, made without them */
        double of(double[] draws, Bets bets, double guess);
    }

    /** Episodes that only touch are taken to be decided without each other's outcomes, which the certificate lists. */
    private static boolean overlaps(Log log, boolean touchingCounts) {
        double[] time = requireNonNull(log.time());
        double[] begins =
                log.starts().stream().mapToDouble(start -> time[start]).sorted().toArray();
        double[] ends = log.starts().stream()
                .mapToDouble(start -> time[log.episodeEnd(start) - 1])
                .sorted()
                .toArray();
        return IntStream.range(1, begins.length)
                .anyMatch(i -> begins[i] < ends[i - 1] || (touchingCounts && begins[i] == ends[i - 1]));
    }
}
