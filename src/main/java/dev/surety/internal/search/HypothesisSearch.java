package dev.surety.internal.search;

import static java.util.Objects.requireNonNullElse;

import dev.surety.engine.advice.DeclarationWarnings;
import dev.surety.engine.advice.UnloggedActions;
import dev.surety.engine.check.Check;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Progress;
import dev.surety.engine.mdp.Refusal;
import dev.surety.engine.method.Method;
import dev.surety.engine.order.Partition;
import dev.surety.engine.order.Question;
import dev.surety.engine.proof.TestKind;
import dev.surety.internal.kernel.Decision;
import dev.surety.internal.kernel.Prover;
import dev.surety.internal.kernel.TestDesign;
import dev.surety.internal.question.Hypothesis;
import dev.surety.internal.report.CertificateDraft;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Certifies one hypothesis. An instance holds no result, so it can be run any number of times. */
public final class HypothesisSearch {
    private final TestDesign design;
    private final Hypothesis hypothesis;
    private final Problem problem;
    private final double alarmShare;

    /** Throws a {@link Refusal} for whatever can be found wrong without solving. */
    public HypothesisSearch(Hypothesis hypothesis) {
        this(hypothesis, 1);
    }

    /**
     * Admits the hypothesis, and derives the design of its test.
     *
     * @param alarmShare as in {@link FindingSearch}
     */
    HypothesisSearch(Hypothesis hypothesis, double alarmShare) {
        this.alarmShare = alarmShare;
        hypothesis.question().candidate().method().admit(hypothesis.problem());
        this.design = TestDesign.of(hypothesis);
        this.hypothesis = hypothesis;
        this.problem = hypothesis.problem();
    }

    Hypothesis hypothesis() {
        return hypothesis;
    }

    /** Returns the certificate, with advice and warnings. */
    public CertificateDraft certify(Progress progress) {
        if (design.hasNoPlan()) {
            return new UnplannedSearch(design).draft(alarmShare, true, progress);
        }
        TableSearch search = new TableSearch(design, alarmShare, progress);
        return search.draft(true, search.decision().accepts() ? mistakes() : cautions());
    }

    /** Returns the same verdict and bounds without the advice, the upper bound and the warnings, which can take as long again. */
    public CertificateDraft certifyBriefly(Progress progress) {
        return design.hasNoPlan()
                ? new UnplannedSearch(design).draft(alarmShare, false, progress)
                : new TableSearch(design, alarmShare, progress).draft(false, List.of());
    }

    /** Returns the decision alone. Under a held-out check that was asked for by name, no uncertainty set is built. */
    public Decision decide(Progress progress) {
        return design.hasNoPlan()
                ? certifyBriefly(progress).decision()
                : new TableSearch(design, alarmShare, progress).decision();
    }

    /** A table that was fitted to a whole log, and the method that fitted it. */
    public record Fitted(Method method, Policy policy) {}

    /** Fits a policy to the whole log, and proves nothing of it. */
    public Fitted propose(Progress progress) {
        Method usual = requireNonNullElse(SearchOptions.usualMethod(hypothesis), Method.COVERED);
        Prover prover = new Prover(design, progress);
        if (!design.risk().heldOut().isEmpty()) {
            return new HeldOutSearch(prover, progress)
                    .bestOnWholeLog()
                    .map(entry -> new Fitted(requireNonNullElse(entry.method(), usual), entry.policy()))
                    .orElse(new Fitted(usual, problem.baseline()));
        }
        Attempt best = new WorstCaseSearch(hypothesis, prover::estimate, SearchOptions.solver(hypothesis, progress))
                .attempt(prover);
        return new Fitted(
                requireNonNullElse(best.method(), usual), best.candidate().policy());
    }

    /** Returns what the caller should know before the work begins. */
    public List<String> cautions() {
        List<String> cautions = new ArrayList<>(mistakes());
        DeclarationWarnings.ofDiscount(problem).ifPresent(cautions::add);
        if (hypothesis.question().options().check() == Check.AUTO
                && problem.log() != null
                && !hypothesis.framing().isOpen()
                && !design.risk().heldOut().contains(TestKind.FLOW)
                && design.objectionTo(Check.REPLAY).isEmpty()) {
            design.obstacle(Check.REPLAY)
                    .ifPresent(why -> cautions.add("REPLAY needs far less data, but could not be used: " + why + "."));
        }
        Question order = design.order();
        if (design.risk().heldOut().contains(TestKind.FLOW)
                && order.states(Question.Statement.ROWS_FOLLOW_OUTCOMES)
                && Partition.needsCutAtRow(order.log(), order.isSortedByTime())) {
            cautions.add(
                    "REPLAY and FLOW can prove little here. The episodes are few or all start early, and they end by themselves, so the log has no sound place to be cut in two. Log more episodes, with their starts spread over the period.");
        }
        return cautions;
    }

    private List<String> mistakes() {
        return hypothesis.framing().scores() != null
                ? List.of()
                : Stream.concat(UnloggedActions.of(problem).stream(), DeclarationWarnings.ofStarts(problem).stream())
                        .toList();
    }
}
