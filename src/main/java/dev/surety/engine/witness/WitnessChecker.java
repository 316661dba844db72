package dev.surety.engine.witness;

import dev.surety.engine.mdp.Labels;
import dev.surety.engine.mdp.Model;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.mdp.ShadowPolicy;
import dev.surety.engine.mdp.Side;
import dev.surety.engine.mdp.Space;
import dev.surety.engine.mdp.Transitions;
import dev.surety.engine.uncertainty.UncertainMdp;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Confirms value vectors against an uncertainty set.
 *
 * <p>If in every state with actions V is at most the lowest return or strictly below its worst-case backup, and is no
 * more than the set value elsewhere, then V is below the true value. Were it not, take the state where it overshoots
 * most: its backup overshoots by no more than that, which contradicts strictness. Strictness matters at discount 1,
 * where a free self-loop equals its own backup. Upper bounds are the mirror image.
 *
 * <p>A vector that fails raises an {@link UnsoundWitnessException}. See "Witnesses" in docs/methods.md.
 */
public final class WitnessChecker {

    private final UncertainMdp set;
    private final Space space;

    public WitnessChecker(UncertainMdp set) {
        this.set = set;
        this.space = set.space();
    }

    /** Confirms that the values bound the policy's, and returns the bound on its return. */
    public double value(Policy policy, Side side, double[] values) {
        requireShape(values, space.size());
        PlainBackup backup = PlainBackup.of(set, side, values);
        requireAll(side, values, x -> backup.under(policy, x));
        return PlainBackup.atStart(set, side, values);
    }

    /** Confirms that the values lie above every policy's, and returns the bound on the optimal return. */
    public double optimum(double[] values) {
        requireShape(values, space.size());
        PlainBackup backup = PlainBackup.of(set, Side.UPPER, values);
        requireAll(
                Side.UPPER,
                values,
                x -> best(x, pair -> backup.ceiling(pair) < values[x] ? backup.ceiling(pair) : backup.of(pair)));
        return PlainBackup.atStart(set, Side.UPPER, values);
    }

    /** Bounds from above how far one robust Bellman step can raise any of the values. */
    public double residual(double[] values) {
        PlainBackup backup = PlainBackup.of(set, Side.LOWER, values);
        return Math.max(
                0,
                space.actingStates()
                        .parallel()
                        .mapToDouble(x -> best(
                                        x,
                                        pair -> backup.ceiling(pair) < values[x]
                                                ? values[x]
                                                : backup.of(pair) + 2 * backup.rounding(pair))
                                - values[x])
                        .max()
                        .orElse(0));
    }

    /** Returns the least mean of the values over the initial distribution's set. */
    public double atStart(double[] values) {
        return PlainBackup.atStart(set, Side.LOWER, values);
    }

    /** Confirms that values on pairs of states lie below a shadow policy's, and returns the bound on its return. */
    public double value(ShadowPolicy policy, double[] values) {
        int states = space.size();
        requireShape(values, states * states);
        double rounding = states * Math.ulp(1.0) * Range.of(values).magnitude();
        for (int y = 0; y < states; y++) {
            int shadow = y;
            Map<Integer, PlainBackup> byAction = new ConcurrentHashMap<>();
            requireAll(Side.LOWER, Arrays.copyOfRange(values, y * states, (y + 1) * states), x -> {
                int pair = policy.choice()[ShadowPolicy.index(states, x, shadow)];
                return byAction.computeIfAbsent(
                                        space.action()[pair],
                                        action -> PlainBackup.of(
                                                set,
                                                Side.LOWER,
                                                afterShadowStep(policy.shadow(), shadow, action, values)))
                                .of(pair)
                        - rounding;
            });
        }
        return atStart(policy.atStart(values)) - rounding;
    }

    /** Returns, for each real successor, the mean value over the shadow's successors. */
    private double[] afterShadowStep(Model shadow, int state, int action, double[] values) {
        int states = space.size();
        int pair = space.pair(state, action);
        if (pair == Labels.ABSENT) {
            return Arrays.copyOfRange(values, state * states, (state + 1) * states);
        }
        Transitions rows = shadow.transitions();
        double[] mean = new double[states];
        for (int i = rows.from(pair); i < rows.to(pair); i++) {
            for (int x = 0; x < states; x++) {
                mean[x] += rows.probability()[i] * values[ShadowPolicy.index(states, x, rows.successor()[i])];
            }
        }
        return mean;
    }

    private double best(int state, IntToDoubleFunction backup) {
        double best = Double.NEGATIVE_INFINITY;
        for (int pair = space.from(state); pair < space.to(state); pair++) {
            best = Math.max(best, backup.applyAsDouble(pair));
        }
        return best;
    }

    private void requireAll(Side side, double[] values, IntToDoubleFunction backup) {
        double sign = side.sign();
        require(
                space,
                values,
                x -> space.acts(x)
                        ? sign * values[x] <= sign * side.end(set.returns())
                                || sign * values[x] < sign * backup.applyAsDouble(x)
                        : sign * values[x] <= sign * set.fixedValue(x, side));
    }

    static void require(Space space, double[] values, IntPredicate holds) {
        IntStream.range(0, space.size())
                .parallel()
                .filter(holds.negate())
                .findFirst()
                .ifPresent(x -> {
                    throw new UnsoundWitnessException(
                            "The witness claims %s for state \"%s\", which its backup does not support."
                                    .formatted(values[x], space.states().get(x)));
                });
    }

    static void requireShape(double[] values, int length) {
        if (values.length != length || !Arrays.stream(values).allMatch(Double::isFinite)) {
            throw new UnsoundWitnessException("The witness must hold " + length + " finite values.");
        }
    }
}
