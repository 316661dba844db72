package dev.surety.engine;

import dev.surety.engine.check.Candidate;
import dev.surety.engine.check.Loss;
import dev.surety.engine.mdp.Figures;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Progress;
import dev.surety.engine.mdp.Refusal;
import dev.surety.engine.mdp.Side;
import dev.surety.engine.solve.Solver;
import dev.surety.engine.uncertainty.Estimate;
import dev.surety.engine.uncertainty.UncertainMdp;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** Proposes a policy, checks it, and gives the verdict. */
public final class Certifier {

    private final Problem problem;
    private final Settings settings;
    private final Provenance provenance;

    /** Throws a {@link Refusal} for whatever can be found wrong without solving. */
    public Certifier(Problem problem, Settings settings, Provenance provenance) {
        this.problem = problem;
        this.settings = settings;
        this.provenance = provenance;
        Estimate.admit(problem, settings.uncertainty());
        settings.method().admit(problem);
        Double baselineReturn = settings.baselineReturn();
        boolean rangeDeclared =
                problem.declared().rewardRange() != null || problem.declared().returnRange() != null;
        if (baselineReturn != null && rangeDeclared && !problem.returnRange().contains(baselineReturn)) {
            throw new Refusal(
                    "baselineReturn",
                    "%s lies outside %s, where the declared ranges put every return."
                            .formatted(Figures.full(baselineReturn), problem.returnRange()));
        }
    }

    public Certificate certify(Progress progress) {
        long started = System.nanoTime();
        Solver solver = new Solver(settings.tolerance(), progress);
        SetRoute route = new SetRoute(problem, settings, settings.risk(), solver);
        progress.reached(0.2);
        Attempt attempt = route.attempt();
        progress.reached(0.7);
        Verdict verdict = attempt.bounds().improvement() > settings.margin() ? Verdict.ACCEPT : Verdict.REJECT;
        Loss loss = route.loss(attempt, verdict);
        progress.reached(0.9);
        Certificate.Returns estimates = estimates(route.estimate().nominal(), attempt.candidate(), solver);
        List<Assumption> assumptions = Assumptions.of(problem, settings, provenance, attempt);
        Guarantee guarantee = assumptions.stream().anyMatch(premise -> premise.remedy() != null)
                ? Guarantee.CONDITIONAL
                : Guarantee.FINITE_SAMPLE;
        return new Certificate(
                verdict,
                Reasons.of(verdict, problem, settings, attempt, estimates.gain(), assumptions),
                attempt.method(),
                attempt.check(),
                guarantee,
                attempt.candidate(),
                attempt.bounds(),
                estimates,
                loss,
                assumptions,
                route.estimate().split(),
                route.charge().stream().toList(),
                new Certificate.Effort(solver.iterations(), solver.residual(), (System.nanoTime() - started) / 1e9));
    }

    private Certificate.Returns estimates(UncertainMdp nominal, Candidate candidate, Solver solver) {
        ToDoubleFunction<Policy> estimate =
                policy -> Solver.atStart(nominal, Side.LOWER, solver.estimate(nominal, policy));
        Candidate.Shadowed shadow = candidate.shadow();
        return new Certificate.Returns(
                shadow == null ? estimate.applyAsDouble(candidate.policy()) : shadow.estimate(),
                estimate.applyAsDouble(problem.baseline()));
    }
}
