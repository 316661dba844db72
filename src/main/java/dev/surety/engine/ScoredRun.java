package dev.surety.engine;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.surety.engine.advice.DataForecast;
import dev.surety.engine.advice.FindingCode;
import dev.surety.engine.advice.PremiseFinding;
import dev.surety.engine.advice.PremiseScreen;
import dev.surety.engine.advice.Reasons;
import dev.surety.engine.check.Bounds;
import dev.surety.engine.check.Candidate;
import dev.surety.engine.check.Check;
import dev.surety.engine.check.GainEstimate;
import dev.surety.engine.mdp.Fingerprint;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Progress;
import dev.surety.engine.order.Question;
import dev.surety.engine.proof.TestPlan;
import dev.surety.engine.proof.WeightedEpisodes;
import dev.surety.engine.scored.Scores;
import dev.surety.engine.solve.Vectors;
import dev.surety.engine.witness.Witness;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One certification of a policy that is known only by its {@link Scores}. */
final class ScoredRun {
    /** An estimate is taken for a gain once it lies this many standard errors above the margin. */
    private static final double CLEAR = 1.5;

    /** A larger log's own estimate falls this many of its standard errors short one time in ten. */
    private static final double POWER = 1.28;

    private final Question question;
    private final Problem problem;
    private final Settings settings;
    private final Provenance provenance;
    private final RiskAllocation allocation;
    private final Progress progress;
    private final Scores scores;

    ScoredRun(
            Question question, Settings settings, Provenance provenance, RiskAllocation allocation, Progress progress) {
        this.question = question;
        this.problem = question.problem();
        this.settings = settings;
        this.provenance = provenance;
        this.allocation = allocation;
        this.progress = progress;
        this.scores = requireNonNull(provenance.framing().scores());
    }

    Certificate certificate() {
        long started = System.nanoTime();
        ScoredCheck proven = ScoredCheck.of(question, settings, allocation, scores);
        progress.reached(CertificationRun.PROPOSED);
        GainEstimate estimate = estimate();
        TestPlan plan = TestPlan.EMPTY.cappedAt(estimate.gain());
        Bounds bounds =
                proven.bounds().withImprovement(plan.capped(proven.bounds().improvement()));
        MetricBound reward = new MetricBound(
                MetricBound.REWARD,
                bounds,
                new Certificate.Returns(estimate.candidate(), estimate.baseline()),
                proven.margin(),
                bounds.improvement() > proven.margin());
        List<PremiseFinding> findings = findings(proven.check());
        List<PremiseFinding> stopping = settings.unwaived(findings);
        Verdict verdict = Verdict.of(List.of(reward), stopping);
        List<Assumption> assumptions =
                Assumptions.of(problem, question, settings, provenance, proven.check(), false, findings);
        Candidate standIn = Candidate.of(requireNonNull(problem.candidate()));
        Reasons reasons = new Reasons(problem, settings.confidence(), proven.margin());
        String cause = verdict == Verdict.ACCEPT
                ? reasons.accepted(bounds.improvement())
                : reasons.rejected(proven.check(), standIn, bounds, estimate.gain());
        return new Certificate(
                verdict,
                verdict == Verdict.REJECT && reward.holds()
                        ? Reasons.stopped(stopping.get(0))
                        : Reasons.sentence(
                                cause,
                                assumptions.stream()
                                        .map(Assumption::remedy)
                                        .filter(Objects::nonNull)
                                        .toList()),
                null,
                proven.check(),
                Guarantee.of(assumptions),
                standIn,
                List.of(reward),
                OpenBounds.loss(problem, bounds, verdict, new Witness(Map.of(), plan)),
                assumptions,
                null,
                List.of(charge()),
                verdict == Verdict.ACCEPT
                        ? null
                        : stopping.isEmpty() ? advice(reward, estimate) : Adviser.onFindings(stopping, estimate.gain()),
                findings,
                Stream.concat(findings.stream().map(PremiseFinding::asWarning), provenance.warnings().stream())
                        .distinct()
                        .toList(),
                new Certificate.Effort(0, 0, (System.nanoTime() - started) / 1e9));
    }

    private List<PremiseFinding> findings(Check check) {
        PremiseScreen screen = new PremiseScreen(problem, settings.logging(), question.ordering(), progress);
        List<PremiseFinding> findings = new ArrayList<>(provenance.findings());
        findings.addAll(screen.against(check, problem.baseline(), row -> true));
        if (findings.stream().noneMatch(each -> each.code() == FindingCode.WRONG_PROPENSITIES)) {
            PremiseScreen.ofScores(Scores.reweighted(problem, scores.candidate()), "new policy")
                    .or(() -> PremiseScreen.ofScores(Scores.reweighted(problem, scores.baseline()), "baseline"))
                    .or(() -> check == Check.PAIRED
                            ? screen.ofSupport(requireNonNull(problem.candidate()), question.logger(), row -> true)
                            : Optional.empty())
                    .ifPresent(findings::add);
        }
        return List.copyOf(findings);
    }

    /** Each policy's weighted mean of the logged returns. */
    private GainEstimate estimate() {
        Log log = question.log();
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
        double candidate = Vectors.sum(IntStream.range(0, starts.length)
                .mapToDouble(i -> ofCandidate[i] * returns[i])
                .toArray());
        double baseline = Vectors.sum(IntStream.range(0, starts.length)
                .mapToDouble(i -> ofBaseline[i] * returns[i])
                .toArray());
        return new GainEstimate(
                candidate,
                baseline,
                () -> Math.sqrt(IntStream.range(0, starts.length)
                        .mapToDouble(i -> Math.pow(
                                ofCandidate[i] * (returns[i] - candidate) - ofBaseline[i] * (returns[i] - baseline), 2))
                        .sum()));
    }

    /** Even, if the policy would have done nothing that was logged. */
    private double[] shares(double[] probability, int[] starts) {
        Problem policy = Scores.reweighted(problem, probability);
        double[] weights =
                new WeightedEpisodes(policy, requireNonNull(policy.log()), starts).weights(policy.baseline());
        double total = Vectors.sum(weights);
        return Arrays.stream(weights)
                .map(weight -> total > 0 ? weight / total : 1.0 / starts.length)
                .toArray();
    }

    /** What the check takes off the estimate shrinks as the root of the log's size. */
    private Advice advice(MetricBound reward, GainEstimate estimate) {
        double gain = estimate.gain();
        double error = estimate.error().getAsDouble();
        double cost = gain - reward.bounds().improvement() + POWER * error;
        DataForecast forecast = gain > reward.margin() && !(gain - reward.margin() > CLEAR * error)
                ? DataForecast.withinNoise(gain, reward.margin(), error)
                : DataForecast.ofLog(
                        gain,
                        reward.margin(),
                        (double) question.log().rows(),
                        factor -> cost / Math.sqrt(factor) < gain - error - reward.margin());
        return new Advice(forecast.summary(), gain, forecast.factor(), forecast.transitions(), List.of());
    }

    private RiskCharge charge() {
        Log log = question.log();
        Fingerprint key = new Fingerprint()
                .add("scores " + settings.check() + settings.marginSide() + question.ordering()
                        + question.logger().basis())
                .add(
                        allocation.gainRisk(),
                        problem.discount(),
                        problem.returnRange().min(),
                        problem.returnRange().max(),
                        problem.rewardRange().min())
                .add(scores.candidate())
                .add(scores.baseline())
                .add(log.reward())
                .add(requireNonNullElse(log.propensity(), new double[0]));
        return new RiskCharge(key.hex(), allocation.testRisk());
    }
}
