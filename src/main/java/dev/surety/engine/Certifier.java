package dev.surety.engine;

import static java.util.Objects.requireNonNullElse;

import dev.surety.engine.advice.DeclarationWarnings;
import dev.surety.engine.advice.UnloggedActions;
import dev.surety.engine.check.Check;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Progress;
import dev.surety.engine.mdp.Refusal;
import dev.surety.engine.method.Method;
import dev.surety.engine.order.Question;
import dev.surety.engine.proof.TestKind;
import dev.surety.engine.solve.Solver;
import dev.surety.engine.uncertainty.Estimate;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Proposes a policy, checks it, and gives the verdict. */
public final class Certifier {

    private final Problem problem;
    private final Settings settings;
    private final Provenance provenance;
    private final Question question;
    private final RiskAllocation allocation;

    /** Throws a {@link Refusal} for whatever can be found wrong without solving. */
    public Certifier(Problem problem, Settings settings, Provenance provenance) {
        Admission.admit(problem, settings);
        this.problem = problem;
        this.settings = settings;
        this.provenance = provenance;
        this.question = settings.question(problem, provenance);
        this.allocation = RiskAllocation.of(question, settings, provenance.framing());
    }

    public Certificate certify(Progress progress) {
        if (isScored()) {
            return scored(progress);
        }
        CertificationRun run = run(progress);
        return run.certificate(true, run.verdict() == Verdict.REJECT ? cautions() : mistakes());
    }

    /** The same verdict and bounds, without the advice and warnings, which can take as long again. */
    public Certificate decide(Progress progress) {
        return isScored() ? scored(progress) : run(progress).certificate(false, List.of());
    }

    /** The verdict alone. Under a held-out check that was asked for by name, no uncertainty set is built. */
    public Verdict verdict(Progress progress) {
        return isScored() ? scored(progress).verdict() : run(progress).verdict();
    }

    /** A method and what it proposed. */
    public record Proposal(Method method, Policy policy) {}

    /** Fits a policy to the whole log, and proves nothing of it. */
    public Proposal propose(Progress progress) {
        Method usual = settings.method() == Method.AUTO ? Method.COVERED : settings.method();
        if (!allocation.heldOut().isEmpty()) {
            return new HeldOutProcedure(question, settings, allocation, progress)
                    .bestInHindsight()
                    .map(entry -> new Proposal(requireNonNullElse(entry.method(), usual), entry.policy()))
                    .orElse(new Proposal(usual, problem.baseline()));
        }
        Attempt best = new WorstCaseProcedure(
                        problem,
                        settings,
                        () -> Estimate.of(problem, settings.uncertainty(), allocation.setRisk()),
                        new Solver(settings.toleranceFor(problem), progress))
                .attempt();
        return new Proposal(
                requireNonNullElse(best.method(), usual), best.candidate().policy());
    }

    /** What the caller should know before the work begins. */
    public List<String> cautions() {
        List<String> cautions = new ArrayList<>(mistakes());
        DeclarationWarnings.ofDiscount(problem).ifPresent(cautions::add);
        if (settings.check() == Check.AUTO
                && problem.log() != null
                && !provenance.framing().isOpen()
                && !allocation.heldOut().contains(TestKind.FLOW)) {
            RiskAllocation.obstacle(question, settings, TestKind.REPLAY)
                    .ifPresent(why -> cautions.add("REPLAY needs far less data, but could not be used: " + why + "."));
        }
        return cautions;
    }

    private boolean isScored() {
        return provenance.framing().scores() != null;
    }

    private Certificate scored(Progress progress) {
        return new ScoredRun(question, settings, provenance, allocation, progress).certificate();
    }

    private List<String> mistakes() {
        return isScored()
                ? List.of()
                : Stream.concat(UnloggedActions.of(problem).stream(), DeclarationWarnings.ofStarts(problem).stream())
                        .toList();
    }

    private CertificationRun run(Progress progress) {
        return new CertificationRun(problem, question, settings, provenance, allocation, progress);
    }
}
