package dev.surety.engine.solve;

import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Space;
import dev.surety.engine.mdp.Transitions;
import dev.surety.engine.uncertainty.UncertainMdp;
import java.util.Arrays;
import java.util.stream.IntStream;

/** How often a policy visits each pair of an exact process, discounted. For estimates only. */
public final class Occupancy {

    /** Keeps the sum finite for a policy that loops for ever. */
    private static final double LARGEST_DISCOUNT = 0.9999;

    /** The error allowed over all states together, in visits. */
    private static final double TOLERANCE = 1e-3;

    private static final int MOST_STEPS = 1000;

    private Occupancy() {}

    public static double[] ofStates(UncertainMdp exact, Policy policy) {
        Space space = exact.space();
        Transitions rows = exact.rows().estimate();
        Transitions start = exact.start().estimate();
        double discount = Math.min(LARGEST_DISCOUNT, exact.discount());
        double[] visits = new double[space.size()];
        new AndersonAcceleration(space.size())
                .converge(
                        (before, after) -> {
                            Arrays.fill(after, 0);
                            for (int i = 0; i < start.size(0); i++) {
                                after[start.successor()[i]] = start.probability()[i];
                            }
                            for (int x = 0; x < space.size(); x++) {
                                for (int pair = space.from(x); pair < space.to(x); pair++) {
                                    double flow = discount * before[x] * policy.of(pair);
                                    for (int i = rows.from(pair); flow != 0 && i < rows.to(pair); i++) {
                                        after[rows.successor()[i]] += flow * rows.probability()[i];
                                    }
                                }
                            }
                        },
                        visits,
                        TOLERANCE / space.size(),
                        MOST_STEPS);
        Arrays.setAll(visits, x -> Math.max(0, visits[x]));
        return visits;
    }

    public static double[] ofPairs(UncertainMdp exact, Policy policy) {
        double[] states = ofStates(exact, policy);
        int[] state = exact.space().stateOfPairs();
        return IntStream.range(0, state.length)
                .mapToDouble(pair -> states[state[pair]] * policy.of(pair))
                .toArray();
    }
}
