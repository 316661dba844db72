package dev.surety.engine.proof;

import static dev.surety.engine.proof.FlowBox.GAIN;
import static dev.surety.engine.proof.FlowBox.VALUE;

import dev.surety.engine.mdp.Comparison;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.mdp.Side;
import dev.surety.engine.mdp.Space;
import dev.surety.engine.mdp.Transitions;
import dev.surety.engine.uncertainty.Moves;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Bounds the difference of two returns with one weighted sum over the log. It needs Markov states, but no propensities.
 *
 * <p>The unknowns are each pair's true Q, which is the baseline's value, and G, which is the candidate's less that. A
 * state has {@code V = Σ B·Q} and {@code D = Σ π·G + Σ (π - B)·Q}, and the gain is D at the start. A {@link FlowSum}
 * bounds a combination of them. If as much weight leaves each state as enters it, all unknowns but the wanted one
 * cancel, and what does not cancel is taken at its worst in a {@link FlowBox}. So weights and guesses may be anything
 * that was fixed before their batch.
 *
 * <p>The box shrinks by the same inequality, with a sum for each pair and for some states. Each sum's wealth is one
 * process, at the true values, whatever the box. So if none has reached its goal every box holds those values, and
 * going round costs no more risk.
 *
 * <p>B is the baseline and π the candidate. See "FLOW" in docs/methods.md.
 */
public final class FlowProof {

    public static final int BATCHES = 32;

    /** The share of the risk for the box. Half is for the pairs, and half for the states. */
    public static final double BOX_SHARE = 0.15;

    /** The box's stakes rise by the root of 2. Over the range's width, a state's start at 1, and a pair's at this. */
    private static final double LEAST_PAIR_STAKE = 1 / 256.0;

    private static final double[] EVEN =
            DoubleStream.generate(() -> 1.0 / 32).limit(32).toArray();

    /** The box is final once no interval loses this share in a round, or after so many rounds. */
    private static final double SETTLED = 0.02;

    private static final int MOST_ROUNDS = 40;

    private final Comparison comparison;
    private final FlowPlan plan;
    private final FlowBox box;
    private final double[] boxStakes;
    private final List<Moves> batches;
    private final List<FlowPlan.Fit> fits;
    private boolean open;

    /**
     * Creates a proof on the given batches and fits. A planner may use it to try a plan out on rows that it imagines.
     */
    public FlowProof(Comparison comparison, FlowPlan plan, List<Moves> batches, List<FlowPlan.Fit> fits) {
        this.comparison = comparison;
        this.plan = plan;
        this.box = new FlowBox(comparison, plan.origin());
        double width = comparison.problem().returnRange().width();
        this.boxStakes = IntStream.range(0, EVEN.length)
                .mapToDouble(i -> StrictMath.pow(2, i / 2.0) / width)
                .toArray();
        this.batches = batches;
        this.fits = fits;
    }

    /**
     * Cuts the test rows into batches, has the planner fit before each, and returns the proof on them.
     *
     * @param open whether the states were read from the log
     */
    static FlowProof of(
            Comparison comparison, FlowPlan plan, RefittingPlanner<FlowPlan.Fit> planner, Batches rows, boolean open) {
        FlowProof proof = new FlowProof(comparison, plan, new ArrayList<>(), new ArrayList<>());
        proof.open = open;
        BitSet late = rows.partition().test().log().rowsFromStep(plan.steps());
        // Batches shrink towards the end, since nothing can balance what the last one lets in.
        rows.run(
                BATCHES,
                done -> 1 - (1 - done) * (1 - done) * (1 - done),
                planner,
                batch -> Moves.of(comparison, batch, late),
                (fit, batch, moves) -> {
                    proof.fits.add(fit.copy());
                    proof.batches.add(moves);
                });
        return proof;
    }

    /**
     * Returns the bounds on the gain and on both returns. Those on the returns come from the box, and hold jointly with
     * that on the gain.
     */
    ProvenBounds bounds(double risk) {
        Range baseline = baseline(BOX_SHARE * plan.riskShare() * risk);
        double gain = gain(plan.bets(), plan.scale(), (1 - BOX_SHARE) * plan.riskShare() * risk);
        return new ProvenBounds(gain, comparison.problem().returnRange().clip(baseline.min() + gain), baseline.max());
    }

    /**
     * Returns a lower bound on the gain, given the box as it stands. If the box is empty or the bound lies outside the
     * possible gains, the result is minus the width of the range of returns.
     */
    public double gain(Bets bets, double scale, double risk) {
        double[] stakes = Arrays.stream(bets.fractions())
                .map(fraction -> fraction / scale)
                .toArray();
        double gain = atStart(0, GAIN).bound(Side.LOWER, stakes, bets.weights(), bets.requireValid() / risk);
        double width = comparison.problem().returnRange().width();
        return box.isEmpty() || !(Math.abs(gain) <= width) ? -width : gain;
    }

    /** Shrinks the box, and bounds the baseline's return. */
    public Range baseline(double risk) {
        // The two layers and the two sides share each half of the risk.
        double stateGoal = 8.0 * among(plan.states().length + 1) / risk;
        shrinkBox(8.0 * among(comparison.start() + 1) / risk, stateGoal);
        Range[] baseline = {comparison.problem().returnRange()};
        narrow(baseline, 0, atStart(1, VALUE), 1, stateGoal);
        return box.isEmpty() ? comparison.problem().returnRange() : baseline[0];
    }

    /**
     * Returns the number by which a risk is divided among so many sums. Where the log decides how many sums there are,
     * the j-th to appear gets the share 1/(j·(j + 1)) or more.
     */
    private double among(int sums) {
        return open ? sums * (sums + 1.0) : sums;
    }

    private void shrinkBox(double pairGoal, double stateGoal) {
        box.settle();
        for (int round = 0; round == 0 || (box.settle() > SETTLED && round < MOST_ROUNDS); round++) {
            for (int layer = VALUE; layer <= GAIN; layer++) {
                for (int i = 0; i < plan.states().length; i++) {
                    FlowSum sum = new FlowSum(comparison, box);
                    sum.addState(layer, plan.states()[i], 1);
                    sum.addState(layer, plan.origin(), -1);
                    narrow(box.states[layer], plan.states()[i], balanced(sum, 2 + 2 * i + layer, -1), 1, stateGoal);
                }
                for (int pair = 0; pair <= comparison.start(); pair++) {
                    FlowSum sum = new FlowSum(comparison, box);
                    double rows = 0;
                    for (int i = 0; i < batches.size(); i++) {
                        rows += sum.add(
                                batches.get(i),
                                pair,
                                (1 - layer) * LEAST_PAIR_STAKE,
                                layer * LEAST_PAIR_STAKE,
                                fits.get(i).guesses());
                    }
                    narrow(box.pairs[layer], pair, sum, rows * LEAST_PAIR_STAKE, pairGoal);
                }
            }
        }
    }

    /**
     * Narrows one interval of the box to the bounds that a sum gives.
     *
     * @param times how many times the interval's value the sum bounds
     */
    private void narrow(Range[] intervals, int index, FlowSum sum, double times, double goal) {
        if (times > 0) {
            box.narrow(
                    intervals,
                    index,
                    sum.bound(Side.LOWER, boxStakes, EVEN, goal) / times,
                    sum.bound(Side.UPPER, boxStakes, EVEN, goal) / times);
        }
    }

    private FlowSum atStart(int target, int layer) {
        Transitions initial = comparison.problem().initial();
        FlowSum sum = new FlowSum(comparison, box);
        sum.addState(layer, comparison.problem().end(), -1);
        for (int i = 0; initial != null && i < initial.size(0); i++) {
            sum.addState(layer, initial.successor()[i], initial.probability()[i]);
        }
        return balanced(sum, target, initial == null ? layer : -1);
    }

    /**
     * Returns a sum with the planner's weights, and with {@code Σ (m·Q + k·G)} taken off both sides.
     *
     * @param wanted the layer whose value at the start is added to both, or -1
     */
    private FlowSum balanced(FlowSum sum, int target, int wanted) {
        double[][] out = new double[2][comparison.start() + 1];
        for (int i = 0; i < batches.size(); i++) {
            double[][] weights = fits.get(i).weights()[target];
            for (int p = 0; p <= comparison.start(); p++) {
                double rows = sum.add(
                        batches.get(i),
                        p,
                        weights[VALUE][p],
                        weights[GAIN][p],
                        fits.get(i).guesses());
                out[VALUE][p] += rows * weights[VALUE][p];
                out[GAIN][p] += rows * weights[GAIN][p];
            }
        }
        for (int layer = VALUE; layer <= GAIN; layer++) {
            sum.addPair(layer, comparison.start(), (layer == wanted ? 1 : 0) - out[layer][comparison.start()]);
        }
        Space space = comparison.space();
        double fading = 1 - comparison.problem().discount();
        for (int x : space.actingStates().toArray()) {
            // Any multiples of V and D may be taken off in place of Q and G. What left and what entered are both tried.
            double[] left = {
                Arrays.stream(out[VALUE], space.from(x), space.to(x)).sum(),
                Arrays.stream(out[GAIN], space.from(x), space.to(x)).sum()
            };
            double[] entered = {sum.entered(VALUE, x), sum.entered(GAIN, x)};
            double[] taken = doubt(x, left, entered, out) <= doubt(x, entered, entered, out) ? left : entered;
            for (int layer = VALUE; layer <= GAIN; layer++) {
                sum.addState(layer, x, -taken[layer]);
                sum.addState(layer, comparison.problem().end(), fading * taken[layer]);
                for (int p = space.from(x); p < space.to(x); p++) {
                    sum.addPair(layer, p, share(layer, p, taken) - out[layer][p]);
                }
            }
        }
        return sum;
    }

    private double doubt(int x, double[] taken, double[] entered, double[][] out) {
        double doubt = 0;
        for (int layer = VALUE; layer <= GAIN; layer++) {
            doubt += Math.abs(entered[layer] - taken[layer]) * box.states[layer][x].width();
            for (int p = comparison.space().from(x); p < comparison.space().to(x); p++) {
                doubt += Math.abs(share(layer, p, taken) - out[layer][p]) * box.pairs[layer][p].width();
            }
        }
        return doubt;
    }

    /** Returns how much of the pair's Q or G lies in these multiples of its state's V and D. */
    private double share(int layer, int pair, double[] times) {
        return layer == GAIN
                ? times[GAIN] * comparison.candidate().of(pair)
                : times[VALUE] * comparison.baseline().of(pair) + times[GAIN] * comparison.change(pair);
    }
}
