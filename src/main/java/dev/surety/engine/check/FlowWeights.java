package dev.surety.engine.check;

import static dev.surety.engine.check.FlowModel.GAIN;
import static dev.surety.engine.check.FlowModel.VALUE;

import dev.surety.engine.mdp.Comparison;
import dev.surety.engine.proof.FlowPlan;
import dev.surety.engine.proof.RefittingPlanner;
import dev.surety.engine.uncertainty.Moves;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Gives FLOW each batch's guesses and weights, from the model of the batches before it. */
final class FlowWeights implements RefittingPlanner<FlowPlan.Fit> {

    static final String VERSION = "flow/1";

    // About the logarithm of the wealth that the bets must reach, for the gain and for the box.
    static final double GAIN_NATS = 4;
    static final double BOX_NATS = 13;

    private final FlowModel model;
    private final int origin;
    private final List<FlowTarget> targets = new ArrayList<>();
    private double @Nullable [] trained;

    FlowWeights(Comparison comparison, FlowPlan plan) {
        origin = plan.origin();
        model = new FlowModel(comparison);
        targets.add(FlowTarget.atStart(model, GAIN));
        targets.add(FlowTarget.atStart(model, VALUE));
        for (int state : plan.states()) {
            targets.add(FlowTarget.between(model, VALUE, state, origin));
            targets.add(FlowTarget.between(model, GAIN, state, origin));
        }
    }

    @Override
    public FlowPlan.Fit refit(Moves batch, double left) {
        model.add(batch);
        if (trained == null) {
            trained = model.visits.clone();
        } else {
            targets.forEach(target -> target.book(batch));
        }
        double[] before = trained;
        double[] coming = Arrays.stream(model.visits).map(rows -> rows * left).toArray();
        double[] tested = IntStream.range(0, coming.length)
                .mapToDouble(pair -> model.visits[pair] - before[pair] + coming[pair])
                .toArray();
        double gainSpan = gainSpan(model, tested);
        return new FlowPlan.Fit(
                new double[][] {fromOrigin(VALUE), fromOrigin(GAIN)},
                targets.parallelStream()
                        .map(target -> target.plan(coming, tested, gainSpan))
                        .toArray(double[][][]::new));
    }

    private double[] fromOrigin(int layer) {
        return IntStream.range(0, model.visits.length)
                .mapToDouble(pair ->
                        model.values[layer][pair] - model.comparison.discount(pair) * model.stateValue(layer, origin))
                .toArray();
    }

    /** Returns the span of the gains in the changed states, with the doubt that their own rows will leave. */
    static double gainSpan(FlowModel model, double[] tested) {
        Comparison comparison = model.comparison;
        double width = comparison.problem().returnRange().width();
        double low = 0;
        double high = 0;
        for (int x : comparison.changedStates()) {
            double doubt = 0;
            for (int pair = comparison.space().from(x);
                    pair < comparison.space().to(x);
                    pair++) {
                double rows = tested[pair] + BOX_NATS;
                doubt += Math.abs(comparison.change(pair))
                        * (Math.sqrt(2 * BOX_NATS * model.variances[VALUE][pair] / rows) + BOX_NATS * width / rows);
            }
            low = Math.min(low, model.stateValue(GAIN, x) - doubt);
            high = Math.max(high, model.stateValue(GAIN, x) + doubt);
        }
        return Math.min(width, high - low) + Double.MIN_NORMAL;
    }
}
