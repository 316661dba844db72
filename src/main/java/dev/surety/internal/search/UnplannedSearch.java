package dev.surety.internal.search;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.Certificate;
import dev.surety.engine.advice.NeverTried;
import dev.surety.engine.advice.PremiseFinding;
import dev.surety.engine.advice.Reasons;
import dev.surety.engine.advice.UnloggedActions;
import dev.surety.engine.check.GainEstimate;
import dev.surety.engine.check.WeightedEstimate;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Progress;
import dev.surety.engine.mdp.Sample;
import dev.surety.engine.proof.TestPlan;
import dev.surety.engine.proof.WeightedEpisodes;
import dev.surety.engine.scored.Scores;
import dev.surety.engine.solve.Vectors;
import dev.surety.internal.check.Proof;
import dev.surety.internal.kernel.Bound;
import dev.surety.internal.kernel.Decision;
import dev.surety.internal.kernel.LedgerKey;
import dev.surety.internal.kernel.Prover;
import dev.surety.internal.kernel.TestDesign;
import dev.surety.internal.question.Hypothesis;
import dev.surety.internal.report.CertificateDraft;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Certifies one hypothesis whose test leaves no plan to choose: a policy is known only by its {@link Scores}, the
 * question is about each decision or about a ratio, or the log is counts that are too large to write out.
 */
final class UnplannedSearch {
    private final TestDesign design;
    private final Hypothesis hypothesis;
    private final Problem problem;
    private final Log log;

    UnplannedSearch(TestDesign design) {
        this.design = design;
        this.hypothesis = design.hypothesis();
        this.problem = design.order().problem();
        this.log = design.order().log();
    }

    /**
     * Runs the test, and drafts its certificate.
     *
     * @param explain whether to add the upper bound, which takes as long again
     */
    CertificateDraft draft(double alarmShare, boolean explain, Progress progress) {
        long started = System.nanoTime();
        Prover prover = new Prover(design, progress);
        Policy standIn = requireNonNull(problem.candidate());
        Scores scores = hypothesis.framing().scores();
        Policy tried = new NeverTried(problem, design.order().logger()).leftOutOf(standIn);
        Sample all = Sample.of(log);
        Optional<Adjustment> features = hypothesis.hasCovariates()
                ? Optional.of(new Adjustment(hypothesis, problem, all, tried))
                : Optional.empty();
        Optional<RatioEstimate> ratio = Optional.ofNullable(
                        hypothesis.structure().denominator())
                .map(per -> RatioEstimate.of(hypothesis, problem, tried));
        GainEstimate estimate = Optional.ofNullable(scores)
                .map(this::estimate)
                .or(() -> ratio.map(RatioEstimate::estimate))
                .orElseGet(() -> design.staysCounted()
                        ? CountedEstimate.of(problem, tried)
                        : WeightedEstimate.ofDecisions(
                                problem, features.map(own -> own.takenOff(all)).orElse(all), tried));
        Attempt proven = Attempt.of(
                prover,
                null,
                Proof.planned(
                        design.unplannedCheck(),
                        standIn,
                        design.leavesAlone() ? TestPlan.EMPTY : TestPlan.EMPTY.cappedAt(estimate.gain())));
        progress.reached(TableSearch.PROPOSED);
        Attempt attempt = proven;
        if (scores != null || !prover.isIdentity(proven.candidate(), proven.bound())) {
            // The scans read a ratio in its linear form.
            FindingSearch search = new FindingSearch(
                    hypothesis,
                    ratio.map(own -> design.order()
                                    .restated(own.linear(), design.order().logger()))
                            .orElse(design.order()),
                    alarmShare,
                    progress);
            List<PremiseFinding> found = search.against(
                    proven.check(),
                    standIn,
                    proven.bound().margin() * ratio.map(RatioEstimate::scale).orElse(1.0),
                    row -> true);
            features.ifPresent(own -> search.addOfFeatures(found, own));
            attempt = proven.with(found);
        }
        Decision decision = attempt.decide(hypothesis);
        CertificateDraft draft = new CertificateDraft(
                        decision,
                        hypothesis,
                        attempt.candidate(),
                        new Certificate.Returns(estimate.candidate(), estimate.baseline()),
                        TableSearch.openLoss(prover, attempt, decision))
                .charges(LedgerKey.of(prover, attempt.proof()).stream().toList())
                .warningOf(scores == null ? UnloggedActions.of(problem) : List.of());
        if (explain) {
            draft.upperBound(attempt.upper().get().orElse(null));
        }
        addWhyNot(draft, attempt, estimate);
        return draft.effort(new Certificate.Effort(0, 0, (System.nanoTime() - started) / 1e9));
    }

    /** Adds the reason and the advice of a REJECT. */
    private void addWhyNot(CertificateDraft draft, Attempt attempt, GainEstimate estimate) {
        Bound bound = attempt.bound();
        if (!bound.holds()) {
            draft.reason(
                    hypothesis.framing().isFitted() && attempt.candidate().isSameAs(problem.baseline())
                            ? Reasons.NOTHING_FOUND + "."
                            : draft.shortfall(draft.reasons()
                                    .rejected(bound.check(), attempt.candidate(), bound.bounds(), estimate.gain())));
        }
        draft.advice(Adviser.on(draft, estimate.gain(), () -> Adviser.onUnplanned(bound, estimate, log.transitions())));
    }

    /** Returns each policy's weighted mean of the logged returns. */
    private GainEstimate estimate(Scores scores) {
        int[] starts = log.starts().stream().toArray();
        double[] returns = Arrays.stream(starts)
                .mapToDouble(start -> {
                    double total = 0;
                    for (int row = log.episodeEnd(start) - 1; row >= start; row--) {
                        total = log.reward()[row] + problem.discount() * total;
                    }
                    return total;
                })
                .toArray();
        double[] ofCandidate = shares(scores.candidate(), starts);
        double[] ofBaseline = shares(scores.baseline(), starts);
        double candidate = mean(ofCandidate, returns);
        double baseline = mean(ofBaseline, returns);
        return new GainEstimate(
                candidate,
                baseline,
                () -> Math.sqrt(IntStream.range(0, starts.length)
                        .mapToDouble(i -> Math.pow(
                                ofCandidate[i] * (returns[i] - candidate) - ofBaseline[i] * (returns[i] - baseline), 2))
                        .sum()));
    }

    private static double mean(double[] shares, double[] returns) {
        return Vectors.sum(IntStream.range(0, shares.length)
                .mapToDouble(i -> shares[i] * returns[i])
                .toArray());
    }

    /** Returns each episode's normalised importance weight, or equal weights if all are zero. */
    private double[] shares(double[] probability, int[] starts) {
        Problem policy = Scores.reweighted(problem, probability);
        double[] weights =
                new WeightedEpisodes(policy, requireNonNull(policy.log()), starts).weights(policy.baseline());
        double total = Vectors.sum(weights);
        return Arrays.stream(weights)
                .map(weight -> total > 0 ? weight / total : 1.0 / starts.length)
                .toArray();
    }
}
