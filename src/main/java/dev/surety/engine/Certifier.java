package dev.surety.engine;

import dev.surety.engine.advice.Diagnostics;
import dev.surety.engine.advice.Reasons;
import dev.surety.engine.advice.UnloggedActions;
import dev.surety.engine.check.Candidate;
import dev.surety.engine.check.Check;
import dev.surety.engine.check.Loss;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Progress;
import dev.surety.engine.mdp.Refusal;
import dev.surety.engine.proof.Question;
import dev.surety.engine.proof.TestKind;
import dev.surety.engine.solve.Solver;
import dev.surety.engine.uncertainty.Estimate;
import dev.surety.engine.uncertainty.UncertainMdp;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Proposes a policy, checks it, and gives the verdict. */
public final class Certifier {

    // Roughly the share of the time that has passed after each stage.
    static final double PROPOSED = 0.4;
    private static final double TESTED = 0.5;
    private static final double CHECKED = 0.7;
    private static final double LOSS_BOUNDED = 0.8;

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
        this.allocation = RiskAllocation.of(question, settings);
    }

    public Certificate certify(Progress progress) {
        return new Run(progress).certificate(true);
    }

    /** The same verdict and bounds, without the advice and warnings, which can take as long again. */
    public Certificate decide(Progress progress) {
        return new Run(progress).certificate(false);
    }

    /** The verdict alone. Under a held-out check that was asked for by name, no uncertainty set is built. */
    public Verdict verdict(Progress progress) {
        return new Run(progress).verdict;
    }

    /** What the caller should know before the work begins. */
    public List<String> cautions() {
        List<String> cautions = new ArrayList<>(UnloggedActions.of(problem));
        if (settings.check() == Check.AUTO && problem.log() != null) {
            RiskAllocation.obstacle(settings, TestKind.REPLAY, kind -> kind.obstacle(question))
                    .ifPresent(why -> cautions.add("REPLAY needs far less data, but could not be used: " + why + "."));
        }
        return cautions;
    }

    /** One certification: the constructor reaches the verdict, and the rest describes it. */
    private final class Run {

        private final long started = System.nanoTime();
        private final Progress progress;
        private final Solver solver;
        private final WorstCaseProcedure worstCase;
        private final @Nullable HeldOutProcedure heldOut;
        private final List<RiskCharge> charges = new ArrayList<>();
        private final Attempt attempt;
        private final MetricBound reward;
        private final Verdict verdict;

        Run(Progress progress) {
            this.progress = progress;
            this.solver = new Solver(settings.tolerance(), progress);
            this.worstCase = new WorstCaseProcedure(
                    problem,
                    settings,
                    () -> Estimate.of(problem, settings.uncertainty(), allocation.setRisk()),
                    solver);
            this.heldOut = allocation.heldOut().isEmpty() ? null : new HeldOutProcedure(question, settings, allocation);
            this.attempt = bestAttempt();
            this.reward = new MetricBound(
                    MetricBound.REWARD, attempt.bounds(), estimates(attempt.candidate()), passes(attempt));
            this.verdict = Verdict.of(List.of(reward));
            progress.reached(CHECKED);
        }

        private Attempt bestAttempt() {
            Optional<Attempt> tested = Optional.empty();
            if (heldOut != null) {
                tested = heldOut.attempt(progress);
                tested.map(heldOut::charge).ifPresent(charges::add);
                progress.reached(TESTED);
            }
            if (settings.check().isHeldOut()) {
                return tested.orElseGet(worstCase::unchanged);
            }
            Attempt overSet = worstCase.attempt();
            worstCase.charge().ifPresent(charges::add);
            return tested.filter(own -> !passes(overSet)
                            || own.bounds().improvement() >= overSet.bounds().improvement())
                    .orElse(overSet);
        }

        private boolean passes(Attempt tried) {
            return tried.bounds().improvement() > settings.margin();
        }

        private Certificate.Returns estimates(Candidate candidate) {
            UncertainMdp nominal = worstCase.nominal();
            Candidate.Shadowed shadow = candidate.shadow();
            return new Certificate.Returns(
                    shadow == null ? solver.estimateReturn(nominal, candidate.policy()) : shadow.estimate(),
                    solver.estimateReturn(nominal, problem.baseline()));
        }

        Certificate certificate(boolean explain) {
            Loss loss = worstCase.loss(attempt, verdict);
            Certificate.Effort effort =
                    new Certificate.Effort(solver.iterations(), solver.residual(), (System.nanoTime() - started) / 1e9);
            progress.reached(LOSS_BOUNDED);
            List<Assumption> assumptions = Assumptions.of(
                    problem,
                    settings,
                    provenance,
                    attempt.check(),
                    attempt.candidate().shadow() != null);
            return new Certificate(
                    verdict,
                    reason(assumptions),
                    attempt.method(),
                    attempt.check(),
                    Guarantee.of(assumptions),
                    attempt.candidate(),
                    List.of(reward),
                    loss,
                    assumptions,
                    worstCase.estimate().split(),
                    List.copyOf(charges),
                    explain && verdict == Verdict.REJECT ? advice() : null,
                    explain ? warnings() : List.of(),
                    effort);
        }

        private String reason(List<Assumption> assumptions) {
            Reasons reasons = new Reasons(problem, settings.confidence(), settings.margin());
            return Reasons.sentence(
                    verdict == Verdict.ACCEPT
                            ? reasons.accepted(reward.bounds().improvement())
                            : reasons.rejected(
                                    attempt.check(),
                                    attempt.candidate(),
                                    reward.bounds(),
                                    reward.estimates().gain()),
                    assumptions.stream()
                            .map(Assumption::remedy)
                            .filter(Objects::nonNull)
                            .toList());
        }

        private Advice advice() {
            Adviser adviser = new Adviser(problem, settings, worstCase.estimate(), progress);
            return heldOut == null ? adviser.onWorstCase() : adviser.on(heldOut);
        }

        private List<String> warnings() {
            List<String> warnings = new ArrayList<>(Diagnostics.of(
                    problem, settings.logging(), worstCase.estimate().tally()));
            warnings.addAll(verdict == Verdict.REJECT ? cautions() : UnloggedActions.of(problem));
            return warnings;
        }
    }
}
