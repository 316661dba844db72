package dev.surety.certification;

import static java.util.Objects.requireNonNull;

import dev.surety.dataset.FindingBody;
import dev.surety.engine.Assumption;
import dev.surety.engine.Certificate;
import dev.surety.engine.Guarantee;
import dev.surety.engine.MetricBound;
import dev.surety.engine.RunningTest;
import dev.surety.engine.Verdict;
import dev.surety.engine.advice.PremiseFinding;
import dev.surety.engine.advice.Reasons;
import dev.surety.engine.check.Bounds;
import dev.surety.engine.check.Candidate;
import dev.surety.engine.check.Check;
import dev.surety.engine.check.Loss;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Progress;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.proof.TestPlan;
import dev.surety.engine.running.BatchDraws;
import dev.surety.engine.running.RunningQuestion;
import dev.surety.engine.running.RunningSums;
import dev.surety.engine.witness.Witness;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Adds a batch to a trial that is looked at after every one. It reads no earlier batch. */
final class RunningTrial {
    private final TrialCase trial;
    private final TrialState before;
    private final List<Optional<Posed>> tests;
    private final List<TrialState.@Nullable Outcome> outcomes;
    private final List<BatchDraws> draws = new ArrayList<>();
    private final Set<Assumption> assumptions;
    private final Check check;
    private List<FindingBody> findings;
    private @Nullable JointResult accepted;
    private @Nullable String harm;

    /** @param progress null where no finding is to be sought, as in verification. The state's sums are added to in place */
    RunningTrial(TrialCase trial, TrialState before, @Nullable Progress progress) {
        this.trial = trial;
        this.before = before;
        this.tests = trial.batch().testsWithRows();
        this.outcomes = new ArrayList<>(before.outcomes());
        this.assumptions = new LinkedHashSet<>(before.assumptions());
        this.findings = before.findings();
        Check first = Check.PAIRED;
        for (int i = 0; i < tests.size(); i++) {
            RunningTest test = tests.get(i).map(Posed::running).orElse(null);
            if (test != null) {
                first = i == 0 ? test.check() : first;
                take(i, test, progress);
            }
        }
        this.check = first;
    }

    private void take(int index, RunningTest test, @Nullable Progress progress) {
        TrialState.Outcome known = outcomes.get(index);
        TrialState.Outcome outcome =
                known != null ? known : new TrialState.Outcome(test.asked(index > 0), RunningSums.empty());
        outcomes.set(index, outcome);
        draws.add(test.draws(outcome.asked(), outcome.sums()));
        if (progress != null) {
            findings = TrialCase.merged(findings, test.findings(progress).stream());
        }
        Guardrail guardrail = index == 0 ? null : trial.batch().guardrails().get(index - 1);
        List<Assumption> own =
                test.assumptions(findings.stream().map(FindingBody::toFinding).toList());
        assumptions.addAll(
                guardrail == null
                        ? own
                        : JointResult.beyond(List.copyOf(assumptions), own, guardrail.describe(), guardrail.falls()));
    }

    /** A dated log is judged where a period ends, which may be within the batch. */
    TrialStep step() {
        Log log = trial.batch().rows().log();
        Periods periods = trial.periods(before);
        long ended = periods == null
                ? 0
                : Math.max(before.periods(), periods.endedBy(requireNonNull(before.datesAfter(log))));
        double from = Double.NEGATIVE_INFINITY;
        Double judgedUntil = null;
        if (periods != null && ended > before.periods()) {
            double boundary = periods.end(ended);
            draws.forEach(each -> each.add(Double.NEGATIVE_INFINITY, boundary));
            judge();
            from = boundary;
            judgedUntil = Periods.starts(log)
                    .filter(time -> time < boundary)
                    .max()
                    .orElse(requireNonNull(before.dates()).last());
        }
        double rest = from;
        draws.forEach(each -> each.add(rest, Double.POSITIVE_INFINITY));
        if (periods == null) {
            judge();
        }
        long rows = before.rows() + log.transitions();
        RunningQuestion.Answer reward = answer(0);
        return new TrialStep(
                new TrialState(
                        true,
                        before.datesAfter(log),
                        ended,
                        rows,
                        0,
                        outcomes,
                        findings,
                        List.copyOf(assumptions),
                        isAllLater()),
                new TrialLook(
                        rows,
                        reward.lowerBound(),
                        reward.estimate(),
                        reward.upperBound(),
                        finite(reward.margin()),
                        trial.lastDate(before),
                        guardrails()),
                // The rest of the batch must not have taken the proof back.
                harm == null && allHold() ? accepted : null,
                null,
                judgedUntil,
                harm);
    }

    /** Any outcome may be the harmed one, so they share the risk of a false alarm. */
    private void judge() {
        for (int i = 0; i < outcomes.size(); i++) {
            TrialState.Outcome outcome = outcomes.get(i);
            if (outcome != null
                    && outcome.asked().isHarmed(outcome.sums(), trial.risk() / outcomes.size())
                    && harm == null) {
                harm = trial.harmTo(i);
            }
        }
        if (!trial.isStopped(findings) && allHold()) {
            accepted = certificate();
        }
    }

    private boolean allHold() {
        return IntStream.range(0, outcomes.size()).allMatch(i -> answer(i).holds());
    }

    private RunningQuestion.Answer answer(int index) {
        TrialState.Outcome outcome = outcomes.get(index);
        return outcome == null
                ? new RunningQuestion.Answer(0, 0, 0, 0, Double.POSITIVE_INFINITY)
                : outcome.asked().answer(outcome.sums(), trial.risk());
    }

    private List<GuardrailResult> guardrails() {
        return IntStream.range(1, outcomes.size())
                .mapToObj(i -> {
                    Guardrail asked = trial.batch().guardrails().get(i - 1);
                    RunningQuestion.Answer answer = answer(i);
                    return new GuardrailResult(
                            asked.metric(),
                            asked.range(),
                            finite(answer.margin()),
                            asked.relativeMargin(),
                            asked.falls(),
                            asked.where(),
                            answer.lowerBound(),
                            answer.estimate(),
                            answer.holds(),
                            check);
                })
                .toList();
    }

    private JointResult certificate() {
        Posed posed = tests.get(0).orElseThrow();
        Problem problem = posed.problem();
        Range returns = problem.returnRange();
        RunningQuestion.Answer reward = answer(0);
        List<Assumption> premises = new ArrayList<>(TrialCase.premises(List.copyOf(assumptions), isAllLater()));
        premises.add(new Assumption(
                "LOSS_BOUND_RANGE",
                "For the loss bound and each policy's own return: a trial proves nothing of them, so they follow from the range.",
                null));
        String cause =
                new Reasons(problem, posed.settings().confidence(), reward.margin()).accepted(reward.lowerBound());
        MetricBound bound = new MetricBound(
                MetricBound.REWARD,
                new Bounds(reward.lowerBound(), returns.min(), returns.max()),
                new Certificate.Returns(reward.baseline() + reward.estimate(), reward.baseline()),
                reward.margin(),
                true);
        List<PremiseFinding> waived =
                findings.stream().map(FindingBody::toFinding).toList();
        Certificate certificate = new Certificate(
                Verdict.ACCEPT,
                JointResult.sentence(cause, outcomes.size() - 1, premises),
                null,
                check,
                Guarantee.of(premises),
                Candidate.of(requireNonNull(problem.candidate())),
                List.of(bound),
                new Loss(returns.width(), null, new Witness(Map.of(), TestPlan.EMPTY)),
                premises,
                null,
                List.of(),
                null,
                waived,
                Stream.concat(waived.stream().map(PremiseFinding::asWarning), posed.provenance().warnings().stream())
                        .distinct()
                        .toList(),
                new Certificate.Effort(0, 0, 0));
        return new JointResult(certificate, problem, null, guardrails(), List.of());
    }

    private boolean isAllLater() {
        return before.allLater() && trial.isLater();
    }

    private static @Nullable Double finite(double margin) {
        return Double.isFinite(margin) ? margin : null;
    }
}
