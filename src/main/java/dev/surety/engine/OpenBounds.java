package dev.surety.engine;

import dev.surety.engine.check.Bounds;
import dev.surety.engine.check.Candidate;
import dev.surety.engine.check.Check;
import dev.surety.engine.check.Loss;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.method.Method;
import dev.surety.engine.proof.TestPlan;
import dev.surety.engine.witness.Witness;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What follows from the range alone, where no uncertainty set holds. */
final class OpenBounds {
    private OpenBounds() {}

    /** No policy can return more than the range allows, and no more is known of the best one. */
    static Loss loss(Problem problem, Bounds bounds, Verdict verdict, Witness witness) {
        Range returns = problem.returnRange();
        double certified = verdict == Verdict.ACCEPT ? returns.clip(bounds.candidate()) : returns.min();
        return new Loss(returns.max() - certified, null, witness);
    }

    /** The baseline against itself. */
    static Attempt unchanged(Problem problem, Settings settings, @Nullable Method method, Check check) {
        Range returns = problem.returnRange();
        return new Attempt(
                method,
                check,
                Candidate.of(problem.baseline()),
                new Bounds(0, returns.min(), returns.max()),
                settings.marginGiven(side -> side.end(returns)),
                new Witness(Map.of(), TestPlan.EMPTY));
    }
}
