package dev.surety.engine.witness;

import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.mdp.Side;
import dev.surety.engine.mdp.Space;
import dev.surety.engine.mdp.Transitions;
import dev.surety.engine.uncertainty.Rewards;
import dev.surety.engine.uncertainty.UncertainMdp;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.numbers.core.Sum;

/**
 * Confirms that a vector D lies below the candidate's value minus the baseline's, in every process of the set.
 *
 * <p>Where the policies differ, D must be at most {@code lo - hi}, or strictly below {@code A + γ·Σ π·min P·D}, A being
 * a lower bound on the candidate's advantage over the baseline. The other cases and the proof are under "The regret
 * bound" in docs/methods.md.
 */
public final class RegretChecker {

    /** The operations that each action adds to an advantage, beyond those on its row. */
    private static final int TERMS_PER_ACTION = 8;

    private final UncertainMdp set;
    private final Space space;
    private final Policy baseline;
    private final double[] halfWidth;
    private final double widest;
    private final double size;
    private final PlainBackup worstOfLow;
    private final PlainBackup bestOfHigh;
    private final PlainBackup worstOfMiddle;
    private final PlainBackup bestOfMiddle;

    /** Takes bounds on the baseline's values, and confirms them. */
    public RegretChecker(UncertainMdp set, Policy baseline, double[] low, double[] high) {
        new WitnessChecker(set).value(baseline, Side.LOWER, low);
        new WitnessChecker(set).value(baseline, Side.UPPER, high);
        this.set = set;
        this.space = set.space();
        this.baseline = baseline;
        double[] middle = IntStream.range(0, low.length)
                .mapToDouble(x -> (low[x] + high[x]) / 2)
                .toArray();
        halfWidth = IntStream.range(0, low.length)
                .mapToDouble(x -> Math.abs(high[x] - low[x]) / 2)
                .toArray();
        widest = Range.of(halfWidth).max();
        size = Math.max(Range.of(low).magnitude(), Range.of(high).magnitude())
                + set.rewards().range().magnitude();
        worstOfLow = PlainBackup.of(set, Side.LOWER, low);
        bestOfHigh = PlainBackup.of(set, Side.UPPER, high);
        worstOfMiddle = PlainBackup.of(set, Side.LOWER, middle);
        bestOfMiddle = PlainBackup.of(set, Side.UPPER, middle);
    }

    /**
     * Confirms the vector D, and returns its least mean over the initial distribution's set, which bounds the gain from
     * below.
     *
     * @throws UnsoundWitnessException if D has the wrong shape, or fails in some state
     */
    public double improvement(Policy candidate, double[] regret) {
        WitnessChecker.requireShape(regret, space.size());
        UncertainMdp unpaid = set.paying(Rewards.known(new double[space.pairs()]), set.returns(), set.outside());
        PlainBackup onward = PlainBackup.of(unpaid, Side.LOWER, regret);
        double floor = -set.returns().width();
        // Where both policies act alike, they differ only by what follows the next changed state, if one is reached.
        double agreed = Math.min(
                0,
                space.actingStates()
                        .filter(x -> !candidate.agreesWith(baseline, x))
                        .mapToDouble(x -> regret[x])
                        .min()
                        .orElse(0));
        WitnessChecker.require(space, regret, x -> {
            if (!space.acts(x)) {
                return regret[x] <= (x == set.outside().state() ? agreed : 0);
            }
            if (candidate.agreesWith(baseline, x)) {
                return regret[x] <= agreed || regret[x] < onward.under(candidate, x);
            }
            return regret[x] <= floor || regret[x] < advantage(candidate, x) + onward.under(candidate, x);
        });
        return PlainBackup.atStart(set, Side.LOWER, regret);
    }

    private double advantage(Policy candidate, int state) {
        Transitions rows = set.rows().estimate();
        Map<Integer, Double> shift = new HashMap<>();
        double fromEnds = 0;
        double fromMiddle = 0;
        double terms = 0;
        for (int pair = space.from(state); pair < space.to(state); pair++) {
            double w = candidate.of(pair) - baseline.of(pair);
            if (w == 0) {
                continue;
            }
            fromEnds += w * (w > 0 ? worstOfLow : bestOfHigh).of(pair);
            fromMiddle += w * (w > 0 ? worstOfMiddle : bestOfMiddle).of(pair);
            fromMiddle -= set.discount() * Math.abs(w) * set.rows().error(pair) * widest;
            for (int i = rows.from(pair); i < rows.to(pair); i++) {
                // OTHER is many states, so two actions that lead there do not cancel.
                double share = rows.successor()[i] == set.outside().state() ? Math.abs(w) : w;
                shift.merge(rows.successor()[i], share * rows.probability()[i], Double::sum);
            }
            terms += TERMS_PER_ACTION + Math.abs(w) * rows.size(pair);
        }
        Sum spread = Sum.create();
        shift.forEach((next, mass) -> spread.add(Math.abs(mass) * halfWidth[next]));
        return Math.max(fromEnds, fromMiddle - set.discount() * spread.getAsDouble()) - terms * Math.ulp(1.0) * size;
    }
}
