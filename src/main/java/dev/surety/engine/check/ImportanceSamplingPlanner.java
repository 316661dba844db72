package dev.surety.engine.check;

import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Sample;
import dev.surety.engine.mdp.Side;
import dev.surety.engine.proof.Bets;
import dev.surety.engine.proof.TestPlan;
import dev.surety.engine.proof.WeightedEpisodes;
import java.util.BitSet;
import java.util.stream.IntStream;

/** Sizes the bets of importance sampling by reweighting the training part's episodes. */
final class ImportanceSamplingPlanner implements Planner {

    private static final String VERSION = "importance-sampling/1";
    private static final int MOST_REHEARSED = 500_000;

    @Override
    public Proposal propose(Rehearsal rehearsal, Policy candidate, double risk) {
        Problem problem = rehearsal.problem();
        boolean both = rehearsal.training().baselineReturn() == null;
        WeightedEpisodes episodes = rehearsal.once(WeightedEpisodes.class, () -> wholeEpisodes(rehearsal));
        int count = episodes.starts().length;
        double[] above = episodes.candidateTerms(candidate);
        BoundForecast seen = BoundForecast.of(
                0,
                both ? WeightedEpisodes.sum(above, episodes.baselineTerms()) : above,
                count,
                rehearsal.ratio() * rehearsal.tally().episodes());
        double expected = rehearsal.valueAboveFloor(candidate, Side.LOWER)
                + (both ? rehearsal.valueAboveFloor(problem.baseline(), Side.UPPER) : 0);
        // Cut-off tails and paths that the logger hardly takes show as a mean that falls short of the model's.
        double loss = Math.max(0, expected - seen.mean() - Math.sqrt(seen.variance() / Math.max(1, count)));
        BoundForecast forecast = new BoundForecast(loss, expected - loss, seen.variance(), seen.draws());
        return count == 0
                ? new Proposal(new TestPlan(VERSION, null, Bets.spread()), expected)
                : new Proposal(new TestPlan(VERSION, null, forecast.bets(risk)), forecast.cost(risk));
    }

    private static WeightedEpisodes wholeEpisodes(Rehearsal rehearsal) {
        Sample rows = rehearsal
                .rows()
                .slice(0, Math.min(MOST_REHEARSED, rehearsal.rows().size()));
        BitSet finishing = IntStream.range(0, rows.size())
                .map(rows::row)
                .filter(row -> !rehearsal.training().isUnfinished(row))
                .collect(BitSet::new, BitSet::set, BitSet::or);
        return new WeightedEpisodes(
                rehearsal.problem(),
                rows.log(),
                rows.episodeStarts()
                        .filter(start -> finishing.get(rows.log().episodeEnd(start) - 1))
                        .toArray());
    }
}
