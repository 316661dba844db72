package dev.surety.engine.check;

import dev.surety.engine.mdp.Comparison;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.mdp.Sample;
import dev.surety.engine.mdp.Space;
import dev.surety.engine.proof.Bets;
import dev.surety.engine.proof.FlowPlan;
import dev.surety.engine.proof.FlowProof;
import dev.surety.engine.proof.TestPlan;
import dev.surety.engine.solve.Vectors;
import dev.surety.engine.uncertainty.Moves;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Centres FLOW's bets, and picks the states that get sums of their own, from the training part's flows. */
final class FlowPlanner implements Planner {

    /** The most cells that the states' sums may read in one round. */
    private static final double WORK = 4e6;

    /** The stakes rise by the root of 2, this many on each side of the expected best. */
    private static final int STAKES = 9;

    /** The bets' weights fall off over about this many stakes. */
    private static final double PEAK = 2;

    /** The forecast does not see the test's own imbalance, so the stakes are this many times lower than its best. */
    private static final double CAUTION = 1.15;

    /** The share of rows that end an episode, from which values are measured from END. */
    private static final double OFTEN_ENDS = 0.1;

    @Override
    public Proposal propose(Rehearsal rehearsal, Policy candidate, double risk) {
        Comparison both = Comparison.of(rehearsal.problem(), candidate);
        Sample rows = rehearsal.rows();
        int steps = rehearsal.once(Steps.class, () -> Steps.of(rehearsal)).limit();
        Moves seen = Moves.of(both, rows, rows.log().rowsFromStep(steps));
        FlowModel model = new FlowModel(both);
        model.add(seen);
        double[] tested =
                Arrays.stream(model.visits).map(n -> n * rehearsal.ratio()).toArray();
        FlowTarget gain = FlowTarget.atStart(model, FlowModel.GAIN);
        gain.plan(tested, tested, FlowWeights.gainSpan(model, tested));
        FlowTarget.Outlook outlook = gain.outlook();

        int origin = origin(model);
        FlowPlan draft = new FlowPlan(origin, states(model, outlook, origin, rehearsal), steps, 1, bets(), 1);
        FlowPlan.Fit fit = new FlowWeights(both, draft).refit(seen, rehearsal.ratio());
        FlowProof trial = new FlowProof(both, draft, List.of(seen.times(rehearsal.ratio())), List.of(fit));
        trial.baseline(FlowProof.BOX_SHARE * risk);
        double perStake = new Range(1e-200, 1e200)
                .clip(outlook.error() / Math.sqrt(2 * FlowWeights.GAIN_NATS) + outlook.depth() / 2);
        double best = Double.NEGATIVE_INFINITY;
        double scale = 0;
        for (double times = 1; times < 16; times *= Math.sqrt(2)) {
            double own = times * perStake * Math.scalb(1.0, -(STAKES + 1) / 2);
            double bound = trial.gain(draft.bets(), own, (1 - FlowProof.BOX_SHARE) * risk);
            if (bound > best) {
                best = bound;
                scale = own;
            }
        }
        scale *= CAUTION;
        FlowPlan plan = new FlowPlan(origin, draft.states(), steps, scale, draft.bets(), 1);
        double cost = model.gain() - best;
        return new Proposal(new TestPlan(FlowWeights.VERSION, null, null, null, plan, null), cost);
    }

    private static Bets bets() {
        double[] weights = IntStream.rangeClosed(-STAKES, STAKES)
                .mapToDouble(i -> 1 / ((PEAK * PEAK + i * i) * (PEAK * PEAK + i * i)))
                .toArray();
        double total = Vectors.sum(weights);
        return new Bets(
                IntStream.rangeClosed(-STAKES, STAKES)
                        .mapToDouble(i -> StrictMath.pow(2, (i - STAKES - 1) / 2.0))
                        .toArray(),
                Arrays.stream(weights).map(weight -> weight / total).toArray());
    }

    /** Returns the busiest state, or END where episodes end so soon that values share little doubt. */
    private static int origin(FlowModel model) {
        Space space = model.comparison.space();
        double rows = Vectors.sum(model.visits) - model.visits[model.comparison.start()];
        int end = model.comparison.problem().end();
        double ends = IntStream.range(0, space.pairs())
                .mapToDouble(pair -> model.moves(pair, end))
                .sum();
        return ends >= OFTEN_ENDS * rows || model.comparison.problem().discount() == 0
                ? end
                : space.actingStates()
                        .boxed()
                        .max(Comparator.comparingDouble(x -> sumOver(space, x, model.visits)))
                        .orElse(end);
    }

    /**
     * Returns the states that get sums of their own: the origin first, and then those with the most flow. After single
     * decisions no state's value matters.
     */
    private static int[] states(FlowModel model, FlowTarget.Outlook outlook, int origin, Rehearsal rehearsal) {
        Space space = model.comparison.space();
        double cells =
                Math.min(rehearsal.ratio() * rehearsal.rows().size(), 2.0 * FlowProof.BATCHES * model.transitions())
                        + FlowProof.BATCHES * space.pairs();
        Stream<Integer> busiest = space.actingStates()
                .boxed()
                .sorted(Comparator.comparingDouble(x -> -sumOver(space, x, outlook.flow())));
        return Stream.concat(Stream.of(model.comparison.problem().end()), busiest)
                .filter(x -> x != origin)
                .limit(
                        rehearsal.training().isOneStep()
                                ? 0
                                : (long) Math.max(1, Math.min(FlowPlan.MOST_STATES, WORK / (2 * cells))))
                .mapToInt(Integer::intValue)
                .toArray();
    }

    private static double sumOver(Space space, int state, double[] perPair) {
        return Arrays.stream(perPair, space.from(state), space.to(state))
                .map(Math::abs)
                .sum();
    }

    /** A hidden successor is valued at its worst, which can cost more than doing without all rows from its step on. */
    private record Steps(int limit) {

        static Steps of(Rehearsal rehearsal) {
            Log log = rehearsal.rows().log();
            int longest = log.starts().stream()
                    .map(start -> log.episodeEnd(start) - start)
                    .max()
                    .orElse(0);
            double[] rows = new double[longest];
            double[] hidden = new double[longest];
            log.starts().stream().forEach(start -> {
                for (int row = start, end = log.episodeEnd(start); row < end; row++) {
                    rows[row - start]++;
                    hidden[row - start] += log.next()[row] == Log.UNKNOWN ? 1 : 0;
                }
            });
            Arrays.parallelPrefix(rows, Double::sum);
            Arrays.parallelPrefix(hidden, Double::sum);
            int best = IntStream.range(0, longest)
                    .boxed()
                    .min(Comparator.comparingDouble(
                            step -> hidden[step] / rows[step] + 1 / Math.sqrt(rehearsal.ratio() * rows[step])))
                    .orElse(-1);
            return new Steps(best + 1 == longest ? Integer.MAX_VALUE : best + 1);
        }
    }
}
