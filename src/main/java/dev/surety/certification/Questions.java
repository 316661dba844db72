package dev.surety.certification;

import static java.util.Objects.requireNonNullElse;

import dev.surety.engine.Settings;
import dev.surety.engine.check.Logging;
import dev.surety.engine.mdp.Declarations;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.mdp.Refusal;
import dev.surety.internal.canonical.ExternalPolicy;
import dev.surety.internal.canonical.PolicyDefinition;
import dev.surety.internal.message.Field;
import dev.surety.internal.policy.Role;
import dev.surety.internal.question.CandidateSource;
import dev.surety.internal.question.Goal;
import dev.surety.internal.question.Logger;
import dev.surety.internal.question.Margin;
import dev.surety.internal.question.Policies;
import dev.surety.internal.question.Question;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.convert.DurationStyle;

/** Turns a request, with its standard and its defaults filled in, into the typed question. Nothing below reads a request. */
public final class Questions {
    private Questions() {}

    /**
     * @param logger the policy that the request names as its logging policy
     * @throws Refusal if the request's fields contradict each other
     */
    public static Question of(CertificationRequest request, Policies policies, @Nullable PolicyDefinition logger) {
        requireOneKindOfReturn(request);
        Declarations declared = request.toDeclarations();
        Settings settings = request.toSettings();
        Goal goal = new Goal(
                Goal.Outcome.REWARD,
                Margin.of(request.margin(), request.relativeMargin()),
                declared.rewardRange(),
                declared.returnRange(),
                request.baselineReturn());
        return new Question(
                goal,
                request.guardrailsOrNone().stream()
                        .map(guardrail -> guardrail(guardrail, goal))
                        .toList(),
                settings.confidence(),
                new Question.Dynamics(
                        declared.discount(),
                        declared.initialDistribution(),
                        declared.availableActions(),
                        request.horizon(),
                        request.returnKind().eachDecision()),
                Boolean.TRUE.equals(request.evenSplit())
                        ? evenSplit(settings.logging(), logger)
                        : logger(settings.logging(), policies, logger),
                CandidateSource.of(
                        policies.candidate() != null,
                        settings.candidateSawData(),
                        settings.method(),
                        request.maxRules()),
                new Question.Options(
                        settings.check(),
                        settings.uncertainty(),
                        settings.waive(),
                        settings.tuning(),
                        settings.tolerance()));
    }

    /** Refuses a horizon or eachDecision beside a field that says otherwise what a return is. */
    public static void requireOneKindOfReturn(CertificationRequest request) {
        ReturnKind kind = request.returnKind();
        if (request.modelId() != null && !kind.isWholeEpisode()) {
            throw new Refusal(
                    kind.eachDecision() ? Field.EACH_DECISION : Field.HORIZON,
                    "This is for a log of episodes. Leave it out for a model, and give %s.",
                    Field.DISCOUNT);
        }
        kind.requireAgreesWith(request.returnRange(), request.guardrailsOrNone());
    }

    /** Returns the cycle of a trial's traffic, or refuses one that cannot be read. */
    public static Duration periodOf(CertificationRequest request) {
        Refusal unreadable = new Refusal(Field.PERIOD, "It must be a duration of a minute or more, as in 7d.");
        try {
            Duration length =
                    DurationStyle.detectAndParse(requireNonNullElse(request.period(), "7d"), ChronoUnit.SECONDS);
            if (length.compareTo(Duration.ofMinutes(1)) < 0) {
                throw unreadable;
            }
            return length;
        } catch (IllegalArgumentException | ArithmeticException e) {
            throw unreadable;
        }
    }

    /** A guardrail on the reward has the reward's ranges, unless it declares its own. */
    private static Goal guardrail(Guardrail asked, Goal reward) {
        Goal.Outcome outcome = asked.outcome();
        boolean onReward = outcome.metric() == null;
        return new Goal(
                outcome,
                Margin.of(asked.margin(), asked.relativeMargin()),
                tested(asked.range(), onReward ? reward.rewardRange() : null, outcome),
                tested(asked.returnRange(), onReward ? reward.returnRange() : null, outcome),
                null);
    }

    private static @Nullable Range tested(@Nullable Interval own, @Nullable Range inherited, Goal.Outcome outcome) {
        Range range = own == null ? inherited : Interval.toRange(own, Field.GUARDRAILS.path());
        return range == null || !outcome.lowerIsBetter() ? range : new Range(0.0 - range.max(), 0.0 - range.min());
    }

    private static Logger evenSplit(Logging stated, @Nullable PolicyDefinition policy) {
        if (policy != null || stated.byBaseline() || stated.adapted() || stated.minPropensity() != null) {
            throw new Refusal(
                    Field.EVEN_SPLIT,
                    "This already defines the logging policy. Leave out %s, %s, %s and %s.",
                    Field.LOGGING_POLICY,
                    Field.LOGGED_BY_BASELINE,
                    Field.LOGGER_ADAPTED,
                    Field.MIN_PROPENSITY);
        }
        return new Logger.EvenSplit();
    }

    /** An outside model that gives only probabilities is no table, so as a logger it only supplies the propensities. */
    private static Logger logger(Logging stated, Policies policies, @Nullable PolicyDefinition policy) {
        boolean byScoredBaseline = stated.byBaseline() && Policies.isScored(policies.baseline());
        Logger rest = Logger.of(
                Policies.isScored(policy) ? null : policy,
                stated.byBaseline() && !byScoredBaseline,
                stated.adapted(),
                // A least propensity is about the actions on which the policies differ, which scores do not show.
                policies.anyScored() ? null : stated.minPropensity());
        if (policy instanceof ExternalPolicy model && model.givesProbability()) {
            return new Logger.Scored(model, Role.LOGGER, rest);
        }
        return byScoredBaseline ? new Logger.Scored((ExternalPolicy) policies.baseline(), Role.BASELINE, rest) : rest;
    }
}
