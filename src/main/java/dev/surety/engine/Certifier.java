package dev.surety.engine;

import static java.util.Objects.requireNonNull;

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
import dev.surety.engine.uncertainty.UncertainMdp;
import dev.surety.engine.witness.Witness;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Proposes a policy, checks it, and gives the verdict. */
public final class Certifier {

    /** When the check is AUTO and a held-out one can run, this share of the risk stays with WORST_CASE. */
    private static final BigDecimal KEPT_FOR_WORST_CASE = new BigDecimal("0.05");

    private final Problem problem;
    private final Settings settings;
    private final Provenance provenance;
    private final List<Check> heldOut;
    private final double setRisk;
    private final double testRisk;

    /** Throws a {@link Refusal} for whatever can be found wrong without solving. */
    public Certifier(Problem problem, Settings settings, Provenance provenance) {
        Admission.admit(problem, settings);
        this.problem = problem;
        this.settings = settings;
        this.provenance = provenance;
        this.heldOut = HeldOutRoute.eligible(problem, settings, provenance);
        boolean shared = settings.check() == Check.AUTO && !heldOut.isEmpty();
        BigDecimal risk = BigDecimal.valueOf(settings.risk());
        this.setRisk = shared ? risk.multiply(KEPT_FOR_WORST_CASE).doubleValue() : settings.risk();
        this.testRisk =
                shared ? risk.subtract(risk.multiply(KEPT_FOR_WORST_CASE)).doubleValue() : settings.risk();
    }

    public Certificate certify(Progress progress) {
        return run(progress, true);
    }

    /** The same verdict and bounds, without the advice and warnings, which can take as long again. */
    public Certificate decide(Progress progress) {
        return run(progress, false);
    }

    /** What an ACCEPT's evidence gives when it is checked again. */
    public record Recheck(Candidate candidate, Bounds bounds, Loss loss, Guarantee guarantee) {}

    /**
     * Runs the check of an ACCEPT again, from its stored policy and witness. No method runs.
     *
     * @param shadowed whether the policy is a table on pairs of states
     */
    public Recheck recheck(@Nullable Method method, Check check, Policy table, boolean shadowed, Witness witness) {

        Estimate estimate = Estimate.of(problem, settings.uncertainty(), setRisk);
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
        if (check.isHeldOut() ? !heldOut.contains(check) : settings.check().isHeldOut() && !unchanged) {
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
                ? new HeldOutRoute(problem, settings, provenance, heldOut).repeat(check, candidate.policy(), testRisk)
                : overSet.bounds();
        List<Assumption> assumptions =
                Assumptions.of(problem, settings, provenance, new Attempt(method, check, candidate, bounds, witness));
        return new Recheck(candidate, bounds, set.loss(overSet, Verdict.ACCEPT), Guarantee.of(check, assumptions));
    }

    private Certificate run(Progress progress, boolean explain) {
        long started = System.nanoTime();
        HeldOutRoute test = heldOut.isEmpty() ? null : new HeldOutRoute(problem, settings, provenance, heldOut);
        Optional<Attempt> tested = test == null ? Optional.empty() : test.attempt(testRisk, progress);
        List<RiskCharge> charges = new ArrayList<>();
        tested.ifPresent(attempt -> charges.add(requireNonNull(test).charge(attempt, testRisk)));
        progress.reached(test == null ? 0.15 : 0.5);

        Solver solver = new Solver(settings.tolerance(), progress);
        SetRoute set = new SetRoute(problem, settings, Estimate.of(problem, settings.uncertainty(), setRisk), solver);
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
        if (verdict == Verdict.REJECT && settings.check() == Check.AUTO && problem.log() != null) {
            HeldOutRoute.obstacle(problem, settings, provenance, Check.REPLAY)
                    .ifPresent(why -> warnings.add("REPLAY needs far less data, but could not be used: " + why + "."));
        }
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
