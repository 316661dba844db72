package dev.surety.engine;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.check.Candidate;
import dev.surety.engine.check.Loss;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Progress;
import dev.surety.engine.mdp.Refusal;
import dev.surety.engine.solve.Solver;
import dev.surety.engine.uncertainty.Estimate;
import dev.surety.engine.uncertainty.UncertainMdp;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Proposes a policy, checks it, and gives the verdict. */
public final class Certifier {

    private final Problem problem;
    private final Settings settings;
    private final Provenance provenance;
    private final Checks checks;

    /** Throws a {@link Refusal} for whatever can be found wrong without solving. */
    public Certifier(Problem problem, Settings settings, Provenance provenance) {
        this.problem = problem;
        this.settings = settings;
        this.provenance = provenance;
        this.checks = Checks.of(problem, settings, provenance);
    }

    public Certificate certify(Progress progress) {
        return run(progress, true);
    }

    /** What the caller should know before the work begins. */
    public List<String> cautions() {
        return Stream.concat(
                        Cautions.ofUnloggedActions(problem).stream(),
                        Cautions.ofReplay(problem, settings, provenance).stream())
                .toList();
    }

    /** The same verdict and bounds, without the advice and warnings, which can take as long again. */
    public Certificate decide(Progress progress) {
        return run(progress, false);
    }

    private Certificate run(Progress progress, boolean explain) {
        long started = System.nanoTime();
        HeldOutRoute test =
                checks.heldOut().isEmpty() ? null : new HeldOutRoute(problem, settings, provenance, checks.heldOut());
        Optional<Attempt> tested = test == null ? Optional.empty() : test.attempt(checks.testRisk(), progress);
        List<RiskCharge> charges = new ArrayList<>();
        tested.ifPresent(attempt -> charges.add(requireNonNull(test).charge(attempt, checks.testRisk())));
        progress.reached(test == null ? 0.15 : 0.5);

        Solver solver = new Solver(settings.tolerance(), progress);
        SetRoute set =
                new SetRoute(problem, settings, Estimate.of(problem, settings.uncertainty(), checks.setRisk()), solver);
        Attempt attempt;
        if (settings.check().isHeldOut()) {
            attempt = tested.orElseGet(set::unchanged);
        } else {
            Attempt overSet = set.attempt();
            set.charge().ifPresent(charges::add);
            attempt = tested.filter(own -> !passes(overSet)
                            || own.bounds().improvement() >= overSet.bounds().improvement())
                    .orElse(overSet);
        }
        progress.reached(0.7);
        Verdict verdict = passes(attempt) ? Verdict.ACCEPT : Verdict.REJECT;
        Loss loss = set.loss(attempt, verdict);
        Certificate.Returns estimates = estimates(set.estimate().nominal(), attempt.candidate(), solver);
        Certificate.Effort effort =
                new Certificate.Effort(solver.iterations(), solver.residual(), (System.nanoTime() - started) / 1e9);
        progress.reached(0.8);

        Adviser adviser = new Adviser(problem, settings, set.estimate(), progress);
        Advice advice =
                verdict == Verdict.ACCEPT || !explain ? null : test == null ? adviser.onWorstCase() : adviser.on(test);
        List<Assumption> assumptions = Assumptions.of(problem, settings, provenance, attempt);
        return new Certificate(
                verdict,
                Reasons.of(verdict, problem, settings, attempt, estimates.gain(), assumptions),
                attempt.method(),
                attempt.check(),
                Guarantee.of(attempt.check(), assumptions),
                attempt.candidate(),
                attempt.bounds(),
                estimates,
                loss,
                assumptions,
                set.estimate().split(),
                List.copyOf(charges),
                advice,
                explain ? warnings(verdict, set.estimate()) : List.of(),
                effort);
    }

    private List<String> warnings(Verdict verdict, Estimate estimate) {
        List<String> warnings = new ArrayList<>(Diagnostics.of(problem, settings.logging(), estimate.tally()));
        warnings.addAll(verdict == Verdict.REJECT ? cautions() : Cautions.ofUnloggedActions(problem));
        return warnings;
    }

    private boolean passes(Attempt attempt) {
        return attempt.bounds().improvement() > settings.margin();
    }

    private Certificate.Returns estimates(UncertainMdp nominal, Candidate candidate, Solver solver) {
        Candidate.Shadowed shadow = candidate.shadow();
        return new Certificate.Returns(
                shadow == null ? solver.estimateReturn(nominal, candidate.policy()) : shadow.estimate(),
                solver.estimateReturn(nominal, problem.baseline()));
    }
}
