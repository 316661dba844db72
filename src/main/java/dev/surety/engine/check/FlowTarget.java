package dev.surety.engine.check;

import static dev.surety.engine.check.FlowModel.GAIN;
import static dev.surety.engine.check.FlowModel.VALUE;

import dev.surety.engine.mdp.Comparison;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.mdp.Transitions;
import dev.surety.engine.uncertainty.Moves;

/** The weights of one of FLOW's sums. Before each batch it plans the flow that would balance all that has gone in and out so far. */
final class FlowTarget {

    /** A pair must expect about this many rows before the caps make room for its flow. */
    private static final double FEW_ROWS = 20;

    /** The room that the caps leave above the usual weight, for the corrections near the end. */
    private static final double SLACK = 1.5;

    /** Any row may take this share of what would ruin the best bet. */
    private static final double LEAST_DEPTH = 0.6;

    /** A pair with about this many rows or fewer is given its flow early, since its last rows may never come. */
    private static final double RARE = 100;

    private final FlowModel model;
    private final Comparison comparison;
    private final boolean oneSided;
    private final double nats;
    private final double[][] entered;
    private final double[][] sent;
    private final double[][] flows;
    private final double[] wantedAtStart = new double[2];
    private double[][] weights;
    private double deepest;
    private Outlook outlook = new Outlook(0, 0, new double[0]);

    /**
     * What the whole sum is expected to come to.
     *
     * @param error its standard error
     * @param depth the most that one row should be able to take from it
     * @param flow through each pair's Q
     */
    record Outlook(double error, double depth, double[] flow) {}

    private FlowTarget(FlowModel model, boolean oneSided) {
        this.model = model;
        this.comparison = model.comparison;
        this.oneSided = oneSided;
        this.nats = oneSided ? FlowWeights.GAIN_NATS : FlowWeights.BOX_NATS;
        this.entered = new double[2][comparison.space().size()];
        this.sent = new double[2][model.visits.length];
        this.flows = new double[2][model.visits.length];
        this.weights = new double[2][model.visits.length];
    }

    static FlowTarget atStart(FlowModel model, int layer) {
        FlowTarget target = new FlowTarget(model, layer == GAIN);
        Transitions initial = model.comparison.problem().initial();
        target.wantedAtStart[layer] = initial == null ? 1 : 0;
        for (int i = 0; initial != null && i < initial.size(0); i++) {
            target.entered[layer][initial.successor()[i]] = initial.probability()[i];
        }
        return target;
    }

    /** Returns the target for a state's V or D, less the origin's. */
    static FlowTarget between(FlowModel model, int layer, int state, int origin) {
        FlowTarget target = new FlowTarget(model, false);
        target.entered[layer][state]++;
        target.entered[layer][origin]--;
        return target;
    }

    /** Books a batch that was tested with the last weights. */
    void book(Moves batch) {
        for (int pair = 0; pair < model.visits.length; pair++) {
            for (int i = batch.from(pair); i < batch.from(pair + 1); i++) {
                for (int layer = VALUE; layer <= GAIN; layer++) {
                    double flow = batch.cell(i).rows() * weights[layer][pair];
                    sent[layer][pair] += flow;
                    flows[layer][pair] -= flow;
                    entered[layer][batch.cell(i).next()] += comparison.discount(pair) * flow;
                }
            }
        }
    }

    /**
     * Plans the weights for the rows to come.
     *
     * @param coming the rows that each pair can still expect
     * @param tested those, and the ones that it has had in the test
     * @param gainSpan a guess of how far the box will let D vary
     */
    double[][] plan(double[] coming, double[] tested, double gainSpan) {
        int pairs = coming.length;
        double[][] need = new double[2][pairs];
        double[][] limit = new double[2][pairs];
        for (int layer = VALUE; layer <= GAIN; layer++) {
            for (int pair = 0; pair < pairs; pair++) {
                need[layer][pair] =
                        (pair == comparison.start() ? wantedAtStart[layer] : model.demand(layer, pair, entered))
                                - sent[layer][pair];
                limit[layer][pair] = coming[pair] > 0 ? Double.POSITIVE_INFINITY : 0;
            }
        }
        double haste = outlook.flow().length == 0 ? 0 : 1;
        if (outlook.flow().length == 0) {
            outlook = foresee(model.route(need, limit, flows), tested, gainSpan);
        }
        double depth = Math.max(deepest, outlook.depth());
        for (int pair = 0; pair < pairs; pair++) {
            double room = coming[pair] > 0 ? depth * (1 + coming[pair]) : 0;
            limit[VALUE][pair] = room / reach(pair, outlook.flow()[pair]);
            limit[GAIN][pair] = room / gainSpan;
        }
        outlook = foresee(model.route(need, limit, flows), tested, gainSpan);
        weights = new double[2][pairs];
        for (int pair = 0; pair < pairs; pair++) {
            double rows = 1 + coming[pair] / (1 + haste / (1 + tested[pair] / RARE));
            double m = flows[VALUE][pair] / rows;
            double k = flows[GAIN][pair] / rows;
            double own = Math.abs(m) * reach(pair, m) + Math.abs(k) * gainSpan;
            double share = own > depth ? depth / own : 1;
            weights[VALUE][pair] = share * m;
            weights[GAIN][pair] = share * k;
            deepest = Math.max(deepest, share * own);
        }
        return weights;
    }

    Outlook outlook() {
        return outlook;
    }

    private Outlook foresee(double[][] asked, double[] tested, double gainSpan) {
        double variance = 0;
        double depth = 0;
        double[] flow = new double[tested.length];
        for (int pair = 0; pair < tested.length; pair++) {
            double m = sent[VALUE][pair] + asked[VALUE][pair];
            double k = sent[GAIN][pair] + asked[GAIN][pair];
            flow[pair] = m;
            if (model.visits[pair] > 0) {
                variance += (m * m * model.variances[VALUE][pair] + k * k * model.variances[GAIN][pair])
                        / (tested[pair] + 1);
                double share = tested[pair] / (tested[pair] + FEW_ROWS);
                depth = Math.max(
                        depth,
                        share * (Math.abs(m) * reach(pair, m) + Math.abs(k) * gainSpan) / (tested[pair] + FEW_ROWS));
            }
        }
        double error = Math.sqrt(variance);
        return new Outlook(error, Math.max(SLACK * depth, LEAST_DEPTH * error / Math.sqrt(2 * nats)), flow);
    }

    /**
     * Returns how far an outcome could lie from the pair's guess, on the side that would hurt a weight of this sign.
     */
    private double reach(int pair, double weight) {
        Range returns = comparison.problem().returnRange();
        double below = model.values[VALUE][pair] - returns.min();
        double above = returns.max() - model.values[VALUE][pair];
        return Math.max(returns.width() / 20, !oneSided ? Math.max(below, above) : weight > 0 ? below : above)
                + Double.MIN_NORMAL;
    }
}
