package dev.surety.engine;

import dev.surety.engine.check.Bounds;
import dev.surety.engine.check.Candidate;
import dev.surety.engine.check.Check;
import dev.surety.engine.check.Loss;
import dev.surety.engine.mdp.Labels;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Progress;
import dev.surety.engine.mdp.Refusal;
import dev.surety.engine.mdp.ShadowPolicy;
import dev.surety.engine.method.Method;
import dev.surety.engine.solve.Solver;
import dev.surety.engine.uncertainty.Estimate;
import dev.surety.engine.witness.Witness;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Runs the check of an ACCEPT again, from its stored policy and witness. No method runs. */
public final class Rechecker {
    private final Problem problem;
    private final Settings settings;
    private final Provenance provenance;
    private final Checks checks;

    public Rechecker(Problem problem, Settings settings, Provenance provenance) {
        this.problem = problem;
        this.settings = settings;
        this.provenance = provenance;
        this.checks = Checks.of(problem, settings, provenance);
    }

    /** What an ACCEPT's evidence gives when it is checked again. */
    public record Recheck(Candidate candidate, Bounds bounds, Loss loss, Guarantee guarantee) {}

    /**
     * @param shadowed whether the policy is a table on pairs of states
     */
    public Recheck recheck(@Nullable Method method, Check check, Policy table, boolean shadowed, Witness witness) {

        Estimate estimate = Estimate.of(problem, settings.uncertainty(), checks.setRisk());
        Candidate candidate = shadowed
                ? new Candidate(
                        problem.baseline(),
                        null,
                        new Candidate.Shadowed(
                                ShadowPolicy.ofTable(
                                        estimate.asModel(),
                                        estimate.nominal().start().estimate(),
                                        table),
                                0),
                        null)
                : Candidate.of(table.on(problem.space(), "candidatePolicyId"));
        // The baseline can be certified against itself under any check, and may list states that a model lacks.
        boolean unchanged = candidate.isSameAs(problem.baseline());
        if (check.isHeldOut()
                ? !checks.heldOut().contains(check)
                : settings.check().isHeldOut() && !unchanged) {
            throw new Refusal("check", "The request does not allow the check " + check + ".");
        }
        if (!shadowed
                && !unchanged
                && table.space()
                        .actingStates()
                        .anyMatch(x -> problem.space()
                                        .states()
                                        .numberOf(table.space().states().get(x))
                                == Labels.ABSENT)) {
            throw new Refusal("candidatePolicyId", "The policy has rows for states that were not checked.");
        }
        SetRoute set = new SetRoute(problem, settings, estimate, new Solver(settings.tolerance(), Progress.NONE));
        Attempt overSet = set.confirm(method, candidate, witness);
        Bounds bounds = check.isHeldOut()
                ? new HeldOutRoute(problem, settings, provenance, checks.heldOut())
                        .repeat(check, candidate.policy(), checks.testRisk())
                : overSet.bounds();
        List<Assumption> assumptions =
                Assumptions.of(problem, settings, provenance, new Attempt(method, check, candidate, bounds, witness));
        return new Recheck(candidate, bounds, set.loss(overSet, Verdict.ACCEPT), Guarantee.of(check, assumptions));
    }
}
