package dev.surety.internal.question;

import dev.surety.engine.Assumption;
import dev.surety.engine.Guarantee;
import dev.surety.engine.advice.FindingCode;
import dev.surety.engine.advice.PremiseFinding;
import dev.surety.internal.message.Field;
import dev.surety.internal.message.Message;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Everything that a certificate can rest on. A constant's name is the code that is signed, so none is ever renamed or
 * removed. Certificates list their premises in the order of the constants.
 */
@SuppressWarnings("ImmutableEnumChecker") // A message is an immutable record.
public enum Premise {
    MARKOV("The state holds everything that affects the next reward and the next state."),
    LOSS_BOUND_MARKOV(
            "For the loss bound and the estimates only: the state holds everything that affects the next reward and the next state."),
    STATIONARY("The system behaves after deployment as it did in the data."),
    COMPLETE_LOG("No row or episode was left out of the log because of its outcome."),
    ALL_ACTIONS_LOGGED("No row was left out of the log because of its action."),
    STATE_BEFORE_ACTION("Each row's state was known before its action was chosen."),
    LOSS_BOUND_RANGE(
            "For the loss bound only: nothing is proved about the best possible policy, so it is taken to reach the top of the range."),
    LOSS_BOUND_ACTIONS(
            "For the loss bound only: %s none but the %s actions that the log or a policy names, tried there or not."),
    UNLISTED_STATES("In states that the baseline does not list, the new policy does what the live system does."),
    EXACT_COUNTS("Each counted row has the reward that was really paid, not an average."),
    ONE_STEP_EPISODES("Each logged decision was a whole episode, with no effect on later ones."),
    NONE_GOES_ON(
            "No episode can go on after its first decision, though the file and the discount would allow for one."),
    SINGLE_DECISIONS("The file holds single decisions, so each one's return is its reward, whatever the discount."),
    HORIZON("An episode's return is the sum of its first %s rewards. Nothing is claimed of what comes later."),
    NO_CARRY_OVER(
            "The claim is the average, over the logged decisions, of the effect on each row's own reward. That is the policy's gain only if an action has no effect on the episode's other rows, nor on its end."),
    REWARD_BEFORE_NEXT_ACTION(
            "Each row's reward was settled before the episode's next action, so no later action had a part in it."),
    REWARDS_ON_PAIRS("An action pays the same wherever it leads, even to a state that the model does not list for it."),
    REWARDS_ON_TRANSITIONS(
            "Rewards belong to moves, and a move that the model does not list may pay anything in the range."),
    BINNED_STATES("Values in one bin behave alike. The bins are: %s."),
    SHADOW_MODEL("The policy is run beside its shadow model, whose random draws are independent of the real system."),
    BASELINE_FROM_LOG(
            "The log's action frequencies are the policy that runs today.", Message.of("upload the real baseline")),

    TIME_ORDER(
            "The time column gives the true order of the decisions, and no decision depended on a later or simultaneous one of another episode."),
    INDEPENDENT_EPISODES("Episodes are independent: the logger never reacted to the outcome of another one."),
    BASELINE_UNSEEN("The baseline was not trained on the logged outcomes."),
    STEP_ORDER("Each episode's rows are in the order in which they happened."),
    FIXED_SIZE("When to stop logging was not decided by looking at the results."),
    ONE_OF_THE_ARMS(
            "The candidate is one action for everyone. It may have been picked with this log, so the risk is shared among the %s that could have been."),
    ONE_OF_A_COMPARISON(
            "The candidate is part of a comparison whose candidates, %s in all, share one risk. That risk covers a wrong ACCEPT of any of them."),
    CANDIDATE_UNSEEN("The candidate was neither trained nor picked with this data, or with verdicts on it."),
    NORMAL_ERROR(
            "The estimate's error is normal, which rare outcomes can make badly wrong.",
            Message.of("use the check AUTO"),
            Guarantee.ASYMPTOTIC),

    PROPENSITIES("The propensity column holds the logger's true probabilities."),
    ROLLOUT(
            "Each episode was given its arm once, at random and with the stated chance. It then followed that arm's policy throughout, and the arms differed in nothing else."),
    LOGGER_READS_STATE("The logger chose by the state alone, and by nothing else about the case."),
    LOGGER_READ_MORE(
            "The logger knew more than the state, and what it knew has no bearing on the outcome. %s",
            Message.of("use the check AUTO, or add what the logger knew to the state")),
    ROWS_FIXED(
            "The log is cut at a row, so its length must be the logging's doing: no episode could have ended by itself."),
    LOGGER_TABLE("In each state the logger offered the same actions, with the same probabilities, every time."),
    MIN_PROPENSITY("Every time, each action on which the policies differ had a probability of at least %s."),

    NO_STATE(
            "The log has no state. So a loss bound that is tighter than the range compares only with the best single action for everyone."),
    FEATURES_BEFORE_ACTION(
            "Each row's features were known before its action was chosen, and will be worked out the same way in use."),
    COVARIATES(
            "The features also narrow the bound, so an action must have had no part in the features of its own row, even in one that no policy reads."),
    FILTERED_BY_OUTCOME(
            "The filter %s reads the action or an outcome, and yet favours neither policy.",
            Message.of("filter only by what was known before the action")),
    FILTERED("The claim is only about cases in which %s, and that was known before the action."),
    OUTCOME_WINDOW(
            "An outcome is what came within %s of its episode's start. Episodes that began too late for that were left out, and all others had theirs in."),
    MIXED_UNITS_FIRST(
            "Units that saw two actions count under their first, and would have done just as well had they kept it.",
            Message.of("give each unit one action, and leave out %s", Message.parameter("mixedUnits"))),
    MIXED_UNITS_DROPPED(
            "Units that saw two actions were left out, which favours neither policy.",
            Message.of("give each unit one action, and leave out %s", Message.parameter("mixedUnits"))),
    NA_IS_A_STATE("The state NA is a label like any other, and not a missing value."),
    EVEN_SPLIT("Every decision was drawn with equal chances from the actions that the log shows."),
    LOGGED_BY_MODEL("The %s made the logged decisions, so its scores are the propensities."),
    SCORES_FROM_ARTIFACT("The column %s holds %s of the artifact %s, given only what was known before the action."),

    EPISODES_ALIKE("Given the state and the action, outcomes were alike throughout the logged period."),
    LOGGED_USERS("Where users recur, each visit was decided afresh, and the claim is about the logged users."),
    TESTED_PERIOD("The logger changed, so the claim is about the average over the tested episodes: %s."),

    REWARD_RANGE("Every reward lies in the declared range %s."),
    REWARD_RANGE_FROM_DATA(
            "No reward lies outside the range seen, %s. One unseen catastrophe would break every bound.",
            Message.of("declare %s", Field.REWARD_RANGE)),
    RETURN_RANGE("From any state onward, every return lies in %s."),
    INITIAL_DISTRIBUTION("Episodes start as the declared initial distribution says."),
    INITIAL_FROM_LOG("The logged episodes' first states are independent draws of how episodes will start."),
    INITIAL_UNIFORM("Episodes start in every non-terminal state equally often."),
    BASELINE_RETURN(
            "The baseline's true return is the declared %s.", Message.of("leave out %s", Field.BASELINE_RETURN)),

    DECLARED_ERROR(
            "Each true transition row lies within the declared L1 error of the estimated one.",
            Message.of("leave out %s", Field.UNCERTAINTY_ERROR)),
    LISTED_SUPPORT(
            "An action leads only to the successors that the data lists for it.",
            Message.of("use the support ANY_STATE")),
    FIXED_SAMPLE_SIZES(
            "Each pair's number of visits was fixed beforehand, as Weissman's bound requires.",
            Message.of("use the set LIKELIHOOD")),
    FIXED_REWARDS("Each action always pays the same reward in a given state.", Message.of("use ESTIMATED rewards")),

    /** The code of this premise is followed by that of the finding, as in WAIVED_DRIFT. */
    WAIVED(
            "The requester waived this finding, so the guarantee holds only if it is harmless: %s",
            Message.of("mend what was found")),

    TRIAL_BATCHES(
            "No batch was left out or cut because of its outcomes, and the claim is about the average over the batches. When to stop may have been decided by looking."),
    ROWS_AFTER_START(
            "The rows' dates are true. They all lie after the trial began, so none can have trained or picked the candidate.");

    private static final Map<String, Premise> BY_CODE = new HashMap<>();

    static {
        Arrays.stream(values()).forEach(premise -> BY_CODE.put(premise.name(), premise));
        Arrays.stream(FindingCode.values()).forEach(finding -> BY_CODE.put(waivedCode(finding), WAIVED));
    }

    private final String template;
    private final @Nullable Message remedy;
    private final Guarantee allows;

    /** A premise that the finite-sample guarantee includes. */
    Premise(String template) {
        this(template, null, Guarantee.FINITE_SAMPLE);
    }

    /** A premise that the caller could be rid of, and that makes the guarantee CONDITIONAL until then. */
    Premise(String template, Message remedy) {
        this(template, remedy, Guarantee.CONDITIONAL);
    }

    Premise(String template, @Nullable Message remedy, Guarantee allows) {
        this.template = template;
        this.remedy = remedy;
        this.allows = allows;
    }

    /** Returns the premise with a signed or stored code. It is empty for a code that this release does not know. */
    public static Optional<Premise> of(String code) {
        return Optional.ofNullable(BY_CODE.get(code));
    }

    /** Returns whether an assumption states one of these premises. */
    public static boolean isAny(Assumption assumption, Set<Premise> premises) {
        return of(assumption.code()).filter(premises::contains).isPresent();
    }

    /** Returns the premise that a waived finding does no harm. */
    public static Assumption waiving(PremiseFinding finding) {
        return new Assumption(
                waivedCode(finding.code()),
                WAIVED.stated(finding.text()).text(),
                "mend what " + finding.code() + " found",
                WAIVED.allows);
    }

    /** Returns the premise as a certificate states it, with these arguments in its sentence. */
    public Assumption stated(Object... arguments) {
        return statedAs(Message.of(template, arguments).toString());
    }

    /** Returns the premise with another sentence, for a check or a trial in which it takes another form. */
    public Assumption statedAs(String text) {
        return new Assumption(name(), text, remedy == null ? null : remedy.toString(), allows);
    }

    /** Returns what rids a certificate of this premise, as a clause. Only a premise that weakens the guarantee has one. */
    public Optional<Message> remedy() {
        return Optional.ofNullable(remedy);
    }

    private static String waivedCode(FindingCode finding) {
        return WAIVED.name() + "_" + finding.name();
    }
}
