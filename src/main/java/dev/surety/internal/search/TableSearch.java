package dev.surety.internal.search;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.Advice;
import dev.surety.engine.Certificate;
import dev.surety.engine.RiskCharge;
import dev.surety.engine.advice.PremiseFinding;
import dev.surety.engine.advice.Reasons;
import dev.surety.engine.check.Candidate;
import dev.surety.engine.check.Check;
import dev.surety.engine.check.GainEstimate;
import dev.surety.engine.check.Loss;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.LoggerKnowledge;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Progress;
import dev.surety.engine.method.Method;
import dev.surety.engine.proof.TestPlan;
import dev.surety.engine.solve.Solver;
import dev.surety.internal.check.Proof;
import dev.surety.internal.check.Restatement;
import dev.surety.internal.kernel.Decision;
import dev.surety.internal.kernel.LedgerKey;
import dev.surety.internal.kernel.Prover;
import dev.surety.internal.kernel.TestDesign;
import dev.surety.internal.question.Hypothesis;
import dev.surety.internal.report.CertificateDraft;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Certifies one hypothesis whose policies are tables. The constructor reaches the verdict, and the rest describes it. */
final class TableSearch {
    // Roughly the share of the time that has passed after each stage.
    static final double PROPOSED = 0.4;
    private static final double TESTED = 0.5;
    private static final double CHECKED = 0.7;
    private static final double LOSS_BOUNDED = 0.8;

    private final long started = System.nanoTime();
    private final Hypothesis hypothesis;
    private final Problem problem;
    private final Prover prover;
    private final Progress progress;
    private final Solver solver;
    private final WorstCaseSearch worstCase;
    private final @Nullable HeldOutSearch heldOut;
    private final FindingSearch findings;
    private final Estimator estimator;
    private final List<RiskCharge> charges = new ArrayList<>();
    private final Judged best;

    /** An attempt whose bound is capped at its estimate. Findings have been sought only if the bound holds. */
    private record Judged(Attempt attempt, GainEstimate estimate, Decision decision) {}

    TableSearch(TestDesign design, double alarmShare, Progress progress) {
        this.hypothesis = design.hypothesis();
        this.problem = hypothesis.problem();
        this.prover = new Prover(design, progress);
        this.progress = progress;
        this.solver = SearchOptions.solver(hypothesis, progress);
        this.worstCase = new WorstCaseSearch(hypothesis, prover::estimate, solver);
        this.heldOut = design.risk().heldOut().isEmpty() ? null : new HeldOutSearch(prover, progress);
        this.findings = new FindingSearch(hypothesis, design.order(), alarmShare, progress);
        this.estimator = new Estimator(prover, heldOut, solver);
        List<Judged> all = attempts().stream().map(this::judge).toList();
        // Each attempt has had its own share of the risk, so any may be taken.
        this.best = all.stream()
                .filter(each -> each.decision().accepts())
                .max(Comparator.comparing(
                                (Judged each) -> each.decision().findings().isEmpty())
                        .thenComparing(each -> each.attempt().improvement()))
                .orElse(all.get(0));
        progress.reached(CHECKED);
    }

    Decision decision() {
        return best.decision();
    }

    /** Makes each attempt at a proof. The held-out attempt comes first, since it says more on a REJECT. */
    private List<Attempt> attempts() {
        List<Attempt> attempts = new ArrayList<>();
        if (heldOut != null) {
            heldOut.attempt(findings).ifPresent(attempts::add);
            progress.reached(TESTED);
        }
        if (prover.design().risk().worstCase()) {
            attempts.add(worstCase.attempt(prover));
        }
        attempts.forEach(each -> LedgerKey.of(prover, each.proof()).ifPresent(charges::add));
        return attempts.isEmpty() ? List.of(unchanged()) : attempts;
    }

    /**
     * Returns the attempt that holds the baseline against itself, for when there is nothing to test. It spends no risk.
     */
    private Attempt unchanged() {
        Proof proof = hypothesis.framing().isOpen()
                ? Proof.planned(Check.of(prover.holdOut().kinds().get(0)), problem.baseline(), TestPlan.EMPTY)
                : worstCase.proofOf(Candidate.of(problem.baseline()));
        return Attempt.of(prover, SearchOptions.usualMethod(hypothesis), proof);
    }

    /**
     * Adds the estimate to an attempt. The bound is capped at the estimate, so that an ACCEPT never shows an estimate
     * below the margin.
     */
    private Judged judge(Attempt proven) {
        GainEstimate estimate = estimator.of(proven);
        double doubted = estimator
                .adjustment(proven.check(), proven.candidate().policy())
                .map(Adjustment::doubted)
                .orElse(0.0);
        Attempt capped = prover.design().leavesAlone()
                ? proven
                : proven.cappedAt(Math.min(estimate.gain(), proven.improvement() - doubted));
        Attempt attempt = capped.bound().holds() ? withFindings(capped) : capped;
        return new Judged(attempt, estimate, attempt.decide(hypothesis));
    }

    private Attempt withFindings(Attempt attempt) {
        if (prover.isIdentity(attempt.candidate(), attempt.bound())) {
            return attempt;
        }
        Policy candidate = attempt.candidate().policy();
        IntPredicate unseen = unseenBy(attempt);
        List<PremiseFinding> found =
                findings.against(attempt.check(), candidate, attempt.bound().margin(), unseen);
        if (found.isEmpty()) {
            Optional.ofNullable(attempt.proof().plan().cells())
                    .flatMap(prover.input()::onCells)
                    .flatMap(cells -> findings.againstCells(cells, candidate, unseen))
                    .ifPresent(found::add);
        }
        if (found.isEmpty() && attempt.proof().plan().stepwise() != null) {
            findings.againstGuesses(prover.input().stepwise(attempt.proof()).guesses(), candidate)
                    .ifPresent(found::add);
        }
        estimator.adjustment(attempt.check(), candidate).ifPresent(features -> findings.addOfFeatures(found, features));
        // The kernel may already have found a thing of one kind from the log's structure.
        found.removeIf(
                finding -> attempt.bound().findings().stream().anyMatch(known -> known.code() == finding.code()));
        return attempt.with(found);
    }

    /** Returns the rows that had no part in choosing the attempt's candidate. */
    private IntPredicate unseenBy(Attempt attempt) {
        if (problem.candidate() != null || !attempt.check().isHeldOut()) {
            return row -> problem.candidate() != null
                    && !hypothesis.question().candidate().sawData();
        }
        return requireNonNull(heldOut).testRows(attempt.check().kind()).rowSet()::get;
    }

    /**
     * Returns the certificate.
     *
     * @param explain whether to add advice and warnings, which can take as long again
     * @param cautions the warnings on the request
     */
    CertificateDraft draft(boolean explain, List<String> cautions) {
        Attempt attempt = best.attempt().bound().holds() || !explain ? best.attempt() : withFindings(best.attempt());
        Decision decision = attempt.decide(hypothesis);
        boolean open = hypothesis.framing().isOpen();
        Loss loss = open ? openLoss(prover, attempt, decision) : worstCase.loss(attempt, decision.accepts());
        GainEstimate estimate = crossValidated();
        CertificateDraft draft = new CertificateDraft(
                        decision,
                        hypothesis,
                        attempt.candidate(),
                        new Certificate.Returns(estimate.candidate(), estimate.baseline()),
                        loss)
                .method(attempt.method())
                .split(open ? null : prover.estimate().split())
                .charges(charges)
                .effort(new Certificate.Effort(
                        solver.iterations(), solver.residual(), (System.nanoTime() - started) / 1e9));
        progress.reached(LOSS_BOUNDED);
        if (explain) {
            draft.upperBound(attempt.upper().get().orElse(null));
        }
        if (!attempt.bound().holds()) {
            draft.reason(shortfall(draft, attempt));
        }
        if (explain) {
            draft.advice(Adviser.on(draft, estimate.gain(), () -> onLackOfData(attempt, estimate)));
            List<String> warnings = new ArrayList<>(findings.screen()
                    .warnings(attempt.check(), attempt.candidate().policy(), unseenBy(attempt)));
            warnings.addAll(cautions);
            draft.warningOf(warnings);
        }
        return draft;
    }

    /**
     * Returns the loss bound where there is no uncertainty set. Nothing is then known of the best policy, nor of the
     * baseline that a REJECT certifies.
     */
    static Loss openLoss(Prover prover, Attempt attempt, Decision decision) {
        return decision.accepts()
                ? prover.lossOf(attempt.proof(), attempt.bound())
                : new Loss(
                        prover.design().hypothesis().problem().returnRange().width(),
                        null,
                        attempt.proof().witness());
    }

    /**
     * Returns the best attempt's estimate, cross-validated if its candidate was fitted to the whole log. The verdict
     * does not depend on this estimate, so it is made last.
     */
    private GainEstimate crossValidated() {
        Attempt attempt = best.attempt();
        Method method = attempt.method();
        return method == null
                        || attempt.check().isHeldOut()
                        || attempt.candidate().isSameAs(problem.baseline())
                ? best.estimate()
                : estimator.crossValidated(method, best.estimate(), attempt.improvement(), progress);
    }

    private String shortfall(CertificateDraft draft, Attempt attempt) {
        if (hypothesis.framing().isFitted() && attempt.candidate().isSameAs(problem.baseline())) {
            return Reasons.NOTHING_FOUND + ".";
        }
        return draft.shortfall(draft.reasons()
                .rejected(
                        attempt.check(),
                        attempt.candidate(),
                        attempt.bound().bounds(),
                        draft.estimated().gain(),
                        problem.log() != null
                                && hypothesis.question().candidate().sawData()));
    }

    private Advice onLackOfData(Attempt attempt, GainEstimate estimate) {
        Log log = problem.log();
        // With one propensity for each pair, the kernel's only objection is that a state's add up to more than 1.
        if (!attempt.check().assumesMarkov()
                && log != null
                && prover.design().objectionTo(Check.WORST_CASE).isPresent()
                && log.rowsOfHighPropensity().isEmpty()) {
            return Adviser.onImpossiblePropensities(estimate.gain());
        }
        Optional<Advice> onEpisodes = new EpisodeAdviser(hypothesis, attempt.check()).advice(estimate, attempt.bound());
        if (onEpisodes.isPresent()) {
            return onEpisodes.get();
        }
        Adviser adviser = new Adviser(hypothesis, prover.estimate(), estimator, progress);
        return heldOut != null && attempt.check().isHeldOut()
                ? adviser.on(heldOut, attempt, estimate, loggerOf(attempt))
                : adviser.onWorstCase(attempt, estimate);
    }

    private LoggerKnowledge loggerOf(Attempt attempt) {
        return Optional.ofNullable(attempt.proof().plan().cells())
                .flatMap(prover.input()::onCells)
                .map(Restatement::question)
                .orElse(prover.design().order())
                .logger();
    }
}
