package dev.surety.engine.proof;

import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.mdp.Sample;
import dev.surety.engine.mdp.Side;
import dev.surety.engine.order.Ordering;
import dev.surety.engine.order.Question;

/**
 * Reweights whole logged episodes. It needs the true propensities, but not Markov states.
 *
 * <p>An episode's two terms in {@link WeightedEpisodes} are non-negative, and their sum has a mean of at most the
 * improvement plus {@code hi - lo}, which {@link Bets} then bounds, or in time order {@link DriftProofBound}. The plan
 * holds only the bets.
 *
 * <p>Returns lie in [lo, hi]. See "IMPORTANCE_SAMPLING" in docs/methods.md.
 */
final class ImportanceSamplingProof {

    private ImportanceSamplingProof() {}

    /**
     * Returns the bounds on the gain and on each policy's return, each at the given risk. If the baseline's return is
     * declared, only the candidate is reweighted. The gain's bound loses what it owes to weights that average more than
     * 1.
     */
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
        /**
         * Returns a lower bound on the draws' mean.
         *
         * @param guess a guess of the draws' mean, made without them
         */
        double of(double[] draws, Bets bets, double guess);
    }
}
