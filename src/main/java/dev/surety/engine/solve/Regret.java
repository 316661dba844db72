package dev.surety.engine.solve;

import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.mdp.Side;
import dev.surety.engine.mdp.Space;
import dev.surety.engine.uncertainty.Outside;
import dev.surety.engine.uncertainty.Rewards;
import dev.surety.engine.uncertainty.UncertainMdp;
import java.util.Arrays;

/** The vector D, which bounds a policy's value minus the baseline's from below, state by state. */
public final class Regret {

    private static final int MOST_ROUNDS = 100;

    private final UncertainMdp set;
    private final Space space;
    private final Policy baseline;
    private final Solver solver;
    private final AdvantageBound advantage;

    Regret(UncertainMdp set, Policy baseline, Solver solver, AdvantageBound advantage) {
        this.set = set;
        this.space = set.space();
        this.baseline = baseline;
        this.solver = solver;
        this.advantage = advantage;
    }

    /** Returns a witness for the policy's D. */
    public double[] of(Policy policy) {
        double[] gain = new double[space.pairs()];
        int[] changed = space.actingStates()
                .filter(x -> !policy.agreesWith(baseline, x))
                .toArray();
        for (int x : changed) {
            Arrays.fill(gain, space.from(x), space.to(x), advantage.of(x, policy::of));
        }
        // Where the policies agree, D is at least the least of 0 and D where they differ. So the floor 0 is free
        // whenever no changed state needs it, and it keeps unknown dynamics from dragging D down.
        double[] hopeful = solver.evaluate(paying(gain, 0), policy, Side.LOWER);
        if (Arrays.stream(changed).allMatch(x -> hopeful[x] > 0)) {
            return hopeful;
        }
        return solver.evaluate(paying(gain, -set.returns().width()), policy, Side.LOWER);
    }

    /** Maximises D by policy iteration, choosing in each state between the baseline's row and each single action. */
    public Policy maximiser() {
        int[] state = space.stateOfPairs();
        double[] gain = new double[space.pairs()];
        Arrays.setAll(
                gain,
                pair -> set.rows().estimate().size(pair) == 0 || baseline.of(pair) == 1
                        ? Double.NEGATIVE_INFINITY
                        : advantage.of(state[pair], other -> other == pair ? 1 : 0));
        UncertainMdp unpaid = paying(new double[space.pairs()], -set.returns().width());
        int[] choice = new int[space.size()];
        Arrays.fill(choice, -1);
        double[] bound = new double[space.size()];
        for (int round = 0; round < MOST_ROUNDS; round++) {
            if (!improve(choice, gain, Solver.backups(unpaid, Side.LOWER, bound))) {
                break;
            }
            bound = of(baseline.switching(choice));
        }
        return baseline.switching(choice);
    }

    private boolean improve(int[] choice, double[] gain, double[] onward) {
        boolean improved = false;
        for (int x = 0; x < space.size(); x++) {
            double kept = baseline.mean(x, onward);
            double best = choice[x] < 0 ? kept : gain[choice[x]] + onward[choice[x]];
            if (kept > best + solver.tolerance()) {
                best = kept;
                choice[x] = -1;
                improved = true;
            }
            for (int pair = space.from(x); pair < space.to(x); pair++) {
                if (gain[pair] + onward[pair] > best + solver.tolerance()) {
                    best = gain[pair] + onward[pair];
                    choice[x] = pair;
                    improved = true;
                }
            }
        }
        return improved;
    }

    private UncertainMdp paying(double[] gain, double floor) {
        Outside outside = new Outside(
                set.outside().state(), new Range(0, 0), set.outside().state() >= 0);
        return set.paying(
                Rewards.known(gain), new Range(floor + 0.0, set.returns().width()), outside);
    }
}
