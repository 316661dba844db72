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
import dev.surety.internal.question.Family;
import dev.surety.internal.question.Goal;
import dev.surety.internal.question.Logger;
import dev.surety.internal.question.Margin;
import dev.surety.internal.question.Policies;
import dev.surety.internal.question.Question;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.convert.DurationStyle;

/** Turns a request, with its standard and its defaults filled in, into the typed question. Nothing below reads a request. */
public final class Questions {
    private Questions() {}

    /** Builds the question for a model, or for a log without arms. */
    public static Question of(CertificationRequest request, Policies policies, @Nullable PolicyDefinition logger) {
        return of(request, policies, logger, false);
    }

    /**
     * Turns a request into a typed question.
     *
     * @param logger the policy that the request names as its logging policy
     * @param hasArms whether the log is a rollout
     * @throws Refusal if the request's fields contradict each other
     */
    public static Question of(
            CertificationRequest request, Policies policies, @Nullable PolicyDefinition logger, boolean hasArms) {
        requireOneKindOfReturn(request);
        Declarations declared = EngineArguments.declarationsOf(request);
        Settings settings = EngineArguments.settingsOf(request);
        Goal goal = new Goal(
                new Goal.Outcome(null, false, null, Per.toRatio(request.per())),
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
                hasArms || request.rolloutShare() != null
                        ? rollout(request)
                        : Boolean.TRUE.equals(request.evenSplit())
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
                        settings.tolerance()),
                Family.ALONE);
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
        if (request.per() != null && (request.modelId() != null || request.baselineReturn() != null)) {
            throw new Refusal(Field.PER, "A ratio is proved on a log, and without %s.", Field.BASELINE_RETURN);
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

    /** Turns a guardrail into a goal. A guardrail on the reward has the reward's ranges, unless it declares its own. */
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

    /** Refuses the fields that make no sense for a rollout, whose arms say all that there is to know of its logger. */
    public static Logger rollout(CertificationRequest request) {
        Double share = request.rolloutShare();
        if (request.modelId() != null) {
            throw new Refusal(Field.ROLLOUT_SHARE, "This is for the log of a rollout. Leave it out for a model.");
        } else if (share != null && !(share > 0 && share < 1)) {
            throw new Refusal(Field.ROLLOUT_SHARE, "It must lie strictly between 0 and 1.");
        } else if (request.candidatePolicyId() == null) {
            throw new Refusal(
                    Field.CANDIDATE,
                    "A rollout shows only the two policies that it ran. Give the one that the candidate's arm followed.");
        }
        Map<Field, Boolean> given = new EnumMap<>(Map.of(
                Field.EACH_DECISION, request.returnKind().eachDecision(),
                Field.LOGGING_POLICY, request.loggingPolicyId() != null,
                Field.LOGGED_BY_BASELINE, Boolean.TRUE.equals(request.loggedByBaseline()),
                Field.LOGGER_ADAPTED, Boolean.TRUE.equals(request.loggerAdapted()),
                Field.MIN_PROPENSITY, request.minPropensity() != null,
                Field.EVEN_SPLIT, Boolean.TRUE.equals(request.evenSplit())));
        given.forEach((field, isGiven) -> {
            if (isGiven) {
                throw new Refusal(
                        field,
                        "In a rollout, whole episodes are assigned to the two policies, with a known share. Leave %s out.",
                        field);
            }
        });
        return new Logger.Rollout(share);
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

    /**
     * Returns the logger that the request states. An outside model that gives only probabilities is no table, so as a
     * logger it only supplies the propensities.
     */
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
