package dev.surety.internal.kernel;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElseGet;

import dev.surety.engine.Assumption;
import dev.surety.engine.advice.PremiseFinding;
import dev.surety.engine.check.Bounds;
import dev.surety.engine.mdp.Progress;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.mdp.Refusal;
import dev.surety.engine.running.BatchDraws;
import dev.surety.engine.running.RunningQuestion;
import dev.surety.engine.running.RunningSums;
import dev.surety.internal.message.Field;
import dev.surety.internal.question.Premise;
import dev.surety.internal.question.Question;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Adds a batch to a trial that is looked at after every one. It reads no earlier batch, only their sums.
 *
 * <p>The sums give each goal a bound that holds after all batches at once, and {@link Kernel#decide} turns those bounds
 * into the verdict. Start at {@link #step}, and see "Trials" in docs/methods.md.
 */
public final class RunningTrial {
    private final TrialBatch batch;
    private final Question question;
    private final TrialState before;
    private final Progress progress;
    private final List<BatchDraws> draws = new ArrayList<>();
    private TrialState after;
    private @Nullable Integer harmed;

    /**
     * The bounds at one point of the trial.
     *
     * @param outcomes the reward's, and then each guardrail's
     * @param upperBound of the reward's gain
     */
    public record Look(Decision decision, List<Estimated> outcomes, double upperBound) {}

    /**
     * What one batch made of the trial.
     *
     * @param last the bounds after the whole batch
     * @param accepted the look at which the trial may end in an ACCEPT, if there is one
     * @param judgedUntil when the last episode before that look began, if the log has dates
     * @param harmed the place among the goals of the first one that is proved harmed
     */
    public record Step(
            TrialState state,
            Look last,
            @Nullable Look accepted,
            @Nullable Double judgedUntil,
            @Nullable Integer harmed) {}

    private RunningTrial(TrialBatch batch, TrialState before, Progress progress) {
        this.batch = batch;
        this.question = batch.question();
        this.before = before;
        this.progress = progress;
        this.after = before.counting(batch).with(batch.facts().findings());
    }

    /**
     * Adds the batch to the state's sums, in place. A dated log is judged only where a period ends, which may be within
     * the batch, and any other log at the batch's end.
     *
     * @param findings seeks the evidence against one test's premises. The findings of the batch's upload count anyway
     * @throws Refusal if the batch cannot be reweighted
     */
    public static Step step(
            TrialBatch batch,
            TrialState before,
            Function<BatchTest, List<PremiseFinding>> findings,
            Progress progress) {
        batch.tests().stream()
                .flatMap(Optional::stream)
                .flatMap(test -> test.obstacle().stream())
                .findFirst()
                .ifPresent(why -> {
                    throw new Refusal(
                            Field.DATASET,
                            "This trial uses importance weighting, which cannot be applied to this batch: %s.",
                            why);
                });
        RunningTrial trial = new RunningTrial(batch, before, progress);
        for (int place = 0; place < batch.tests().size(); place++) {
            int own = place;
            batch.tests().get(place).ifPresent(test -> trial.take(own, test, findings.apply(test)));
            progress.checkpoint();
        }
        return trial.run();
    }

    private void take(int place, BatchTest test, List<PremiseFinding> findings) {
        after = after.with(findings);
        List<TrialState.@Nullable Outcome> outcomes = new ArrayList<>(after.outcomes());
        // A trial that an earlier release began goes on without features, so that its batches give the same sums again.
        boolean covariates = before.rows() == 0
                ? batch.readsCovariates()
                : before.assumptions().stream().anyMatch(premise -> Premise.isAny(premise, Set.of(Premise.COVARIATES)));
        TrialState.Outcome outcome = requireNonNullElseGet(
                outcomes.get(place),
                () -> new TrialState.Outcome(
                        test.asked(place > 0),
                        covariates ? RunningSums.empty().readingFeatures() : RunningSums.empty()));
        outcomes.set(place, outcome);
        draws.add(test.draws(outcome.asked(), outcome.sums()));
        List<Assumption> own = new ArrayList<>(test.premises(after.findings()));
        own.addAll(covariates ? List.of(Premise.COVARIATES.stated()) : List.of());
        List<Assumption> fresh = place == 0
                ? own
                : Premises.beyond(after.assumptions(), own, question.goals().get(place));
        after = after.withSums(
                outcomes,
                Stream.concat(after.assumptions().stream(), fresh.stream())
                        .distinct()
                        .toList());
    }

    private Step run() {
        Periods periods = before.periodsOf(batch.period());
        Look judged = null;
        Double judgedUntil = null;
        double from = Double.NEGATIVE_INFINITY;
        if (periods != null && after.periods() > before.periods()) {
            double boundary = periods.end(after.periods());
            add(from, boundary);
            judged = judge();
            from = boundary;
            judgedUntil = Periods.starts(batch.log())
                    .filter(time -> time < boundary)
                    .max()
                    .orElse(requireNonNull(before.dates()).last());
        }
        add(from, Double.POSITIVE_INFINITY);
        if (periods == null) {
            judged = judge();
        }
        Look last = look();
        // The rest of the batch must not have taken the proof back.
        boolean ends =
                judged != null && judged.decision().accepts() && last.decision().accepts() && harmed == null;
        return new Step(after, last, ends ? judged : null, judgedUntil, harmed);
    }

    private void add(double from, double to) {
        for (BatchDraws each : draws) {
            progress.checkpoint();
            each.add(from, to);
        }
    }

    /**
     * Tests each outcome for harm, and returns the present bounds. Any outcome may be the harmed one, so the outcomes
     * share the risk of a false alarm.
     */
    private Look judge() {
        List<TrialState.@Nullable Outcome> outcomes = after.outcomes();
        for (int place = 0; place < outcomes.size(); place++) {
            TrialState.Outcome outcome = outcomes.get(place);
            // Asking marks a restart in the sums, so every outcome is asked.
            if (outcome != null
                    && outcome.asked().isHarmed(outcome.sums(), question.risk() / outcomes.size())
                    && harmed == null) {
                harmed = place;
            }
        }
        return look();
    }

    private Look look() {
        List<RunningQuestion.Answer> answers = after.outcomes().stream()
                .map(outcome -> outcome == null
                        ? new RunningQuestion.Answer(0, 0, 0, 0, Double.POSITIVE_INFINITY)
                        : outcome.asked().answer(outcome.sums(), batch.riskOfEachGoal()))
                .toList();
        List<Estimated> outcomes = IntStream.range(0, answers.size())
                .mapToObj(place -> estimated(place, answers.get(place)))
                .toList();
        return new Look(
                Kernel.decide(question, outcomes.stream().map(Estimated::bound).toList()),
                outcomes,
                answers.get(0).upperBound());
    }

    /**
     * Returns one goal's bound with its estimates. The state holds the premises and findings of all goals together, so
     * the reward's bound carries them.
     */
    private Estimated estimated(int place, RunningQuestion.Answer answer) {
        TrialState.Outcome outcome = after.outcomes().get(place);
        Range returns = outcome == null ? new Range(0, 0) : outcome.asked().returns();
        Bound bound = new Bound(
                question.about(question.goals().get(place)),
                true,
                batch.reward().check(),
                new Bounds(batch.leavesAlone(place) ? 0 : answer.lowerBound(), returns.min(), returns.max()),
                answer.margin(),
                place == 0 ? after.assumptions() : List.of(),
                place == 0 ? after.findings() : List.of());
        return new Estimated(
                bound,
                answer.estimate(),
                answer.baseline(),
                outcome == null
                        ? null
                        : new Estimated.Upper(
                                answer.upperBound(),
                                bound.goal().margin().share() == 0 ? answer.margin() : Double.NEGATIVE_INFINITY));
    }
}
