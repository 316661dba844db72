package dev.surety.engine;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.advice.FindingCode;
import dev.surety.engine.advice.PremiseFinding;
import dev.surety.engine.advice.PremiseScreen;
import dev.surety.engine.advice.Reasons;
import dev.surety.engine.check.Check;
import dev.surety.engine.check.GainEstimate;
import dev.surety.engine.check.Loss;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Progress;
import dev.surety.engine.method.Method;
import dev.surety.engine.order.Question;
import dev.surety.engine.solve.Solver;
import dev.surety.engine.uncertainty.Estimate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One certification: the constructor reaches the verdict, and the rest describes it. */
final class CertificationRun {

    // Roughly the share of the time that has passed after each stage.
    static final double PROPOSED = 0.4;
    private static final double TESTED = 0.5;
    private static final double CHECKED = 0.7;
    private static final double LOSS_BOUNDED = 0.8;

    private final Question question;
    private final Problem problem;
    private final Settings settings;
    private final Provenance provenance;
    private final long started = System.nanoTime();
    private final Progress progress;
    private final Solver solver;
    private final WorstCaseProcedure worstCase;
    private final @Nullable HeldOutProcedure heldOut;
    private final Estimator estimator;
    private final List<RiskCharge> charges = new ArrayList<>();
    private final Outcome outcome;
    private final Verdict verdict;
    private @Nullable PremiseScreen screen;

    CertificationRun(
            Problem problem,
            Question question,
            Settings settings,
            Provenance provenance,
            RiskAllocation allocation,
            Progress progress) {
        this.question = question;
        this.problem = problem;
        this.settings = settings;
        this.provenance = provenance;
        this.progress = progress;
        this.solver = new Solver(settings.toleranceFor(problem), progress);
        this.worstCase = new WorstCaseProcedure(
                problem, settings, () -> Estimate.of(problem, settings.uncertainty(), allocation.setRisk()), solver);
        this.heldOut =
                allocation.heldOut().isEmpty() ? null : new HeldOutProcedure(question, settings, allocation, progress);
        this.estimator = new Estimator(problem, question, settings, worstCase, heldOut, solver);
        List<Outcome> outcomes = attempts().stream().map(this::judge).toList();
        // Each attempt has had its own share of the risk, so any may be taken.
        this.outcome = outcomes.stream()
                .filter(each -> verdictOf(each) == Verdict.ACCEPT)
                .max(Comparator.comparing((Outcome each) -> each.findings().isEmpty())
                        .thenComparing(each -> each.attempt().bounds().improvement()))
                .orElse(outcomes.get(0));
        this.verdict = verdictOf(outcome);
        progress.reached(CHECKED);
    }

    private Verdict verdictOf(Outcome judged) {
        return Verdict.of(List.of(judged.reward()), settings.unwaived(judged.findings()));
    }

    /** The held-out one first, since it says more on a REJECT. */
    private List<Attempt> attempts() {
        List<Attempt> attempts = new ArrayList<>();
        if (heldOut != null) {
            heldOut.attempt(this::screen).ifPresent(attempts::add);
            attempts.stream().map(heldOut::charge).forEach(charges::add);
            progress.reached(TESTED);
        }
        if (!settings.check().isHeldOut() && !provenance.framing().isOpen()) {
            attempts.add(worstCase.attempt());
            worstCase.charge().ifPresent(charges::add);
        }
        if (attempts.isEmpty() && provenance.framing().isOpen()) {
            Method method = problem.candidate() != null
                    ? null
                    : settings.method() == Method.AUTO ? Method.COVERED : settings.method();
            attempts.add(OpenBounds.unchanged(
                    problem, settings, method, Check.of(requireNonNull(heldOut).anyKind())));
        }
        return attempts.isEmpty() ? List.of(worstCase.unchanged()) : attempts;
    }

    /** The bound is capped at the estimate, so that an ACCEPT never shows an estimate below the margin. */
    private Outcome judge(Attempt proven) {
        GainEstimate estimate = estimator.of(proven);
        Attempt attempt = proven.cappedAt(estimate.gain());
        return new Outcome(attempt, estimate, attempt.holds() ? findings(attempt) : List.of());
    }

    private List<PremiseFinding> findings(Attempt attempt) {
        // Nothing that the data contradicts can make the baseline differ from itself.
        if (attempt.candidate().isSameAs(problem.baseline())
                && attempt.holds()
                && settings.marginSide().isEmpty()) {
            return List.of();
        }
        Policy candidate = attempt.candidate().policy();
        IntPredicate unseen = unseenBy(attempt);
        List<PremiseFinding> findings = new ArrayList<>(provenance.findings());
        findings.addAll(screen().against(attempt.check(), candidate, unseen));
        if (attempt.check() == Check.PAIRED
                && findings.stream().noneMatch(each -> each.code() == FindingCode.WRONG_PROPENSITIES)) {
            screen().ofSupport(candidate, question.logger(), unseen).ifPresent(findings::add);
        }
        return List.copyOf(findings);
    }

    private IntPredicate unseenBy(Attempt attempt) {
        if (problem.candidate() != null || !attempt.check().isHeldOut()) {
            return row -> problem.candidate() != null && !settings.candidateSawData();
        }
        return requireNonNull(heldOut).testRows(attempt.check().kind()).rowSet()::get;
    }

    private PremiseScreen screen() {
        if (screen == null) {
            screen = new PremiseScreen(question.problem(), settings.logging(), question.ordering(), progress);
        }
        return screen;
    }

    /** The verdict does not depend on it, so it is made last. */
    private Outcome crossValidated() {
        Attempt attempt = outcome.attempt();
        Method method = attempt.method();
        return method == null
                        || attempt.check().isHeldOut()
                        || attempt.candidate().isSameAs(problem.baseline())
                ? outcome
                : new Outcome(
                        attempt,
                        estimator.crossValidated(
                                method, outcome.estimate(), attempt.bounds().improvement(), progress),
                        outcome.findings());
    }

    Verdict verdict() {
        return verdict;
    }

    /** @param cautions those on the request, which join the warnings */
    Certificate certificate(boolean explain, List<String> cautions) {
        Attempt attempt = outcome.attempt();
        boolean open = provenance.framing().isOpen();
        Loss loss = open
                ? OpenBounds.loss(problem, attempt.bounds(), verdict, attempt.witness())
                : worstCase.loss(attempt, verdict);
        Outcome shown = crossValidated();
        Certificate.Effort effort =
                new Certificate.Effort(solver.iterations(), solver.residual(), (System.nanoTime() - started) / 1e9);
        progress.reached(LOSS_BOUNDED);
        List<PremiseFinding> findings = outcome.reward().holds() || !explain ? outcome.findings() : findings(attempt);
        List<Assumption> assumptions = Assumptions.of(
                problem,
                question,
                settings,
                provenance,
                attempt.check(),
                attempt.candidate().shadow() != null,
                findings);
        return new Certificate(
                verdict,
                reason(shown.reward(), assumptions),
                attempt.method(),
                attempt.check(),
                Guarantee.of(assumptions),
                attempt.candidate(),
                List.of(shown.reward()),
                loss,
                assumptions,
                open ? null : worstCase.estimate().split(),
                List.copyOf(charges),
                explain && verdict == Verdict.REJECT ? advice(shown.estimate(), settings.unwaived(findings)) : null,
                findings,
                explain ? warnings(findings, cautions) : List.of(),
                effort);
    }

    private String reason(MetricBound reward, List<Assumption> assumptions) {
        if (verdict == Verdict.REJECT && reward.holds()) {
            return Reasons.stopped(settings.unwaived(outcome.findings()).get(0));
        }
        Reasons reasons = new Reasons(problem, settings.confidence(), reward.margin());
        if (verdict == Verdict.REJECT
                && provenance.framing().isFitted()
                && outcome.attempt().candidate().isSameAs(problem.baseline())) {
            return Reasons.NOTHING_FOUND + ".";
        }
        return Reasons.sentence(
                verdict == Verdict.ACCEPT
                        ? reasons.accepted(reward.bounds().improvement())
                        : reasons.rejected(
                                outcome.attempt().check(),
                                outcome.attempt().candidate(),
                                reward.bounds(),
                                reward.estimates().gain(),
                                problem.log() != null && problem.candidate() != null && settings.candidateSawData()),
                assumptions.stream()
                        .map(Assumption::remedy)
                        .filter(Objects::nonNull)
                        .toList());
    }

    private Advice advice(GainEstimate estimate, List<PremiseFinding> stopping) {
        if (!stopping.isEmpty()) {
            return Adviser.onFindings(stopping, estimate.gain());
        }
        Adviser adviser =
                new Adviser(problem, settings, worstCase.estimate(), estimator, provenance.framing(), progress);
        Attempt attempt = outcome.attempt();
        return heldOut != null && attempt.check().isHeldOut()
                ? adviser.on(heldOut, attempt, estimate, question.logger())
                : adviser.onWorstCase(attempt, estimate);
    }

    private List<String> warnings(List<PremiseFinding> findings, List<String> cautions) {
        return Stream.of(
                        findings.stream().map(PremiseFinding::asWarning).toList(),
                        screen().warnings(
                                        outcome.attempt().check(),
                                        outcome.attempt().candidate().policy(),
                                        unseenBy(outcome.attempt())),
                        cautions,
                        provenance.warnings())
                .flatMap(List::stream)
                .distinct()
                .toList();
    }

    /** @param findings sought only if the bound holds */
    private record Outcome(Attempt attempt, GainEstimate estimate, List<PremiseFinding> findings) {

        MetricBound reward() {
            return new MetricBound(
                    MetricBound.REWARD,
                    attempt.bounds(),
                    new Certificate.Returns(estimate.candidate(), estimate.baseline()),
                    attempt.margin(),
                    attempt.holds());
        }
    }
}
