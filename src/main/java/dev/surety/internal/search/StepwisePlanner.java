package dev.surety.internal.search;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.check.BetSizing;
import dev.surety.engine.check.Planner;
import dev.surety.engine.check.Rehearsal;
import dev.surety.engine.mdp.Comparison;
import dev.surety.engine.mdp.Labels;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.LoggerKnowledge;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.proof.StepwisePlan;
import dev.surety.engine.proof.TestPlan;
import dev.surety.engine.proof.WeightedEpisodes;
import dev.surety.internal.check.Covariates;
import dev.surety.internal.check.Guesses;
import dev.surety.internal.check.StepwiseDraws;
import dev.surety.internal.check.StepwiseProof;
import dev.surety.internal.learn.ReturnModel;
import dev.surety.internal.question.Horizon;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Fits STEPWISE's guesses to some training rows, and sets its floor and its bets from the draws that those give. */
final class StepwisePlanner implements Planner {
    private static final String VERSION = "stepwise/1";
    private static final int MOST_REHEARSED = 60_000;

    /** Each floor that is tried is so many times as deep as the one before. */
    private static final double DEEPER = 1.3;

    private final Covariates known;
    private final Horizon horizon;

    /** A forecast plans one candidate for many sizes, so its draws are kept. */
    private @Nullable Rehearsed latest;

    /**
     * Creates a planner for one horizon.
     *
     * @param known on the rows of the rehearsals that this planner will get
     */
    StepwisePlanner(Covariates known, Horizon horizon) {
        this.known = known;
        this.horizon = horizon;
    }

    @Override
    public Proposal propose(Rehearsal rehearsal, Policy candidate, double risk) {
        Rehearsed own =
                latest != null && latest.candidate.equals(candidate) ? latest : new Rehearsed(rehearsal, candidate);
        latest = own;
        // A floor that lies much deeper than the test has episodes leaves no stake that could win.
        double least = StepwiseProof.leastFloor(rehearsal.problem(), horizon);
        double deepest =
                least * Math.max(1, rehearsal.ratio() * rehearsal.tally().episodes() / 4);
        Proposal best = own.at(least, rehearsal, risk);
        for (double floor = DEEPER * least; floor < deepest && !own.isUncut(floor / DEEPER); floor *= DEEPER) {
            Proposal deeper = own.at(floor, rehearsal, risk);
            best = deeper.cost() < best.cost() ? deeper : best;
        }
        return best;
    }

    /** One candidate's draws on the training rows. */
    private final class Rehearsed {
        private final Policy candidate;
        private final Comparison both;
        private final ReturnModel.Fit fit;
        private final StepwiseDraws draws;
        private final int[] starts;
        private final double[] least;
        private final double estimate;
        private final Map<Double, double[]> byFloor = new HashMap<>();

        Rehearsed(Rehearsal rehearsal, Policy candidate) {
            Problem problem = rehearsal.problem();
            Log log = rehearsal.rows().log();
            WeightedEpisodes weighted = new WeightedEpisodes(problem, log, new int[0]);
            this.candidate = candidate;
            this.both = Comparison.of(problem, candidate);
            this.fit = new ReturnModel(
                            log,
                            known,
                            horizon,
                            row -> Math.max(weighted.ratio(candidate, row), weighted.ratio(problem.baseline(), row)))
                    .fit();
            this.draws = new StepwiseDraws(
                    both,
                    log,
                    horizon,
                    known.unknownRewards(),
                    Guesses.of(fit.terms(), fit.actions(), log, known, horizon));
            this.starts = rehearsal
                    .rows()
                    .slice(0, Math.min(MOST_REHEARSED, rehearsal.rows().size()))
                    .episodeStarts()
                    .toArray();
            BitSet shown = Arrays.stream(log.pair()).collect(BitSet::new, BitSet::set, BitSet::or);
            this.least = withRarest(rehearsal.training().logger(), log, shown);
            this.estimate = Arrays.stream(starts)
                    .mapToDouble(
                            start -> draws.estimate(start, both.candidate()) - draws.estimate(start, both.baseline()))
                    .average()
                    .orElse(0);
        }

        /**
         * Returns the least propensities to plan with. An action that these rows lack in some state has mostly just not
         * come yet. It is taken to be like the rarest that has.
         */
        private double[] withRarest(LoggerKnowledge logger, Log log, BitSet shown) {
            double[] table = logger.leastFor(both, log.space(), shown);
            double rarest = logger.basis() == LoggerKnowledge.Basis.LEARNED
                    ? Arrays.stream(table).filter(chance -> chance > 0).min().orElse(0)
                    : 0;
            int[] own = both.numbersOf(log.space());
            double[] filled = Arrays.stream(table)
                    .map(chance -> chance > 0 ? chance : rarest)
                    .toArray();
            shown.stream()
                    .filter(pair -> own[pair] != Labels.ABSENT)
                    .forEach(pair -> filled[own[pair]] = table[own[pair]]);
            return filled;
        }

        /** Draws that are cut off or cut short lose a mean that only rare paths make up for, and no bet can count on those. */
        Proposal at(double floor, Rehearsal rehearsal, double risk) {
            double[] drawn = drawsAt(floor);
            Proposal sized = BetSizing.of(rehearsal, drawn, floor, risk);
            return new Proposal(
                    new TestPlan(
                            VERSION,
                            new StepwisePlan(requireNonNull(sized.plan().paired()), fit.terms(), fit.actions())),
                    sized.cost()
                            + Math.max(
                                    0, estimate - Arrays.stream(drawn).average().orElse(0)));
        }

        /** Returns whether a deeper floor gives the same draws. */
        boolean isUncut(double floor) {
            return Arrays.equals(drawsAt(floor), drawsAt(DEEPER * floor));
        }

        private double[] drawsAt(double floor) {
            StepwiseDraws.Target target = new StepwiseDraws.Target(both.candidate(), both.baseline(), floor);
            return byFloor.computeIfAbsent(
                    floor,
                    key -> Arrays.stream(starts)
                            .mapToDouble(start -> draws.of(start, target, least))
                            .toArray());
        }
    }
}
