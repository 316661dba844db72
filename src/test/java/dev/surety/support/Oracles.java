package dev.surety.support;

import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.ojalgo.optimisation.Expression;
import org.ojalgo.optimisation.ExpressionsBasedModel;
import org.ojalgo.optimisation.Variable;

/** Worst cases found in other ways than the product finds them. */
public final class Oracles {

    static {
        System.setProperty("shut.up.ojAlgo", "true");
    }

    private Oracles() {}

    /** The least mean of z within an L1 distance of p, as a linear programme. */
    public static double l1(double[] p, double[] z, double radius) {
        ExpressionsBasedModel programme = new ExpressionsBasedModel();
        Expression balance = programme.addExpression().level(0);
        Expression distance = programme.addExpression().upper(radius);
        double mean = 0;
        for (int i = 0; i < p.length; i++) {
            Variable added = programme.addVariable().lower(0).weight(z[i]);
            Variable taken = programme.addVariable().lower(0).upper(p[i]).weight(-z[i]);
            balance.set(added, 1).set(taken, -1);
            distance.set(added, 1).set(taken, 1);
            mean += p[i] * z[i];
        }
        return mean + programme.minimise().getValue();
    }

    /** The least mean of z over three outcomes with KL(p ‖ q) within the radius, by a search over q itself. */
    public static double divergence(double[] p, double[] z, double radius) {
        // The slice of the set at a fixed q[0] is an interval, and the least mean over it is convex in q[0].
        DoubleUnaryOperator leastAt = first -> {
            double rest = 1 - first;
            double centre = rest * p[1] / (p[1] + p[2]);
            double second = edge(q -> kl(p, first, q, rest - q) <= radius, centre, z[1] < z[2] ? rest : 0);
            return first * z[0] + second * z[1] + (rest - second) * z[2];
        };
        DoublePredicate feasible =
                first -> kl(p, first, (1 - first) * p[1] / (p[1] + p[2]), (1 - first) * p[2] / (p[1] + p[2])) <= radius;
        double low = edge(feasible, p[0], 0);
        double high = edge(feasible, p[0], 1);
        for (int step = 0; step < 100; step++) {
            double a = low + (high - low) / 3;
            double b = high - (high - low) / 3;
            if (leastAt.applyAsDouble(a) < leastAt.applyAsDouble(b)) {
                high = b;
            } else {
                low = a;
            }
        }
        return leastAt.applyAsDouble(low);
    }

    private static double kl(double[] p, double... q) {
        return IntStream.range(0, 3)
                .filter(i -> p[i] > 0)
                .mapToDouble(i -> p[i] * Math.log(p[i] / q[i]))
                .sum();
    }

    private static double edge(DoublePredicate holds, double inside, double outside) {
        double in = inside;
        double out = outside;
        for (int step = 0; step < 55; step++) {
            double middle = (in + out) / 2;
            if (holds.test(middle)) {
                in = middle;
            } else {
                out = middle;
            }
        }
        return in;
    }
}
