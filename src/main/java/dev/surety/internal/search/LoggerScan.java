package dev.surety.internal.search;

import dev.surety.engine.advice.FindingCode;
import dev.surety.engine.advice.PremiseFinding;
import dev.surety.engine.check.Check;
import dev.surety.engine.check.Logging;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Space;
import dev.surety.internal.kernel.HiddenContext;
import dev.surety.internal.message.Field;
import dev.surety.internal.message.Message;
import dev.surety.internal.policy.Vocabulary;
import dev.surety.internal.question.Hypothesis;
import dev.surety.internal.question.Structure;
import dev.surety.table.Findings;
import dev.surety.table.Value;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Holds what is stated or assumed of the logger against the mapped features, the states and the time. */
final class LoggerScan {
    /** Each of fewer states than this is tested on its own, with the propensities. */
    private static final int MANY_STATES = 50;

    private final ScannedRows rows;
    private final Hypothesis hypothesis;
    private final Logging logging;
    private final Log log;
    private final IntToDoubleFunction change;

    LoggerScan(ScannedRows rows, Hypothesis hypothesis, Policy candidate) {
        this.rows = rows;
        this.hypothesis = hypothesis;
        this.logging = hypothesis.logging();
        this.log = rows.log();
        this.change =
                pair -> candidate.of(pair) - hypothesis.problem().baseline().of(pair);
    }

    Optional<PremiseFinding> against(Check check, double falseAlarm) {
        boolean hidden = HiddenContext.of(hypothesis).isPresent();
        if (hidden && check.assumesMarkov()) {
            // The kernel has dealt with that from the propensities themselves.
            return Optional.empty();
        }
        if (hypothesis.question().dynamics().eachDecision()) {
            return againstWeights(falseAlarm / 2)
                    .or(() -> hidden || logging.adapted() ? Optional.empty() : againstSplit(falseAlarm / 2));
        }
        // IMPORTANCE_SAMPLING is the way out for an action that was not always on offer, so it allows too few of it.
        boolean statesASplit = !hidden && !logging.adapted() && (log.propensity() != null || logging.byBaseline());
        return (statesASplit && hypothesis.question().options().check() != Check.IMPORTANCE_SAMPLING
                        ? againstSplit(falseAlarm / 2)
                        : Optional.<PremiseFinding>empty())
                .or(() -> check.assumesMarkov()
                        ? againstMarkov(statesASplit, falseAlarm / 2)
                        : againstWeights(falseAlarm / 2));
    }

    /**
     * Tests each action's share against the stated split. An arm that has lost rows misleads every check. Among many
     * arms, only its own share shows that.
     */
    private Optional<PremiseFinding> againstSplit(double falseAlarm) {
        Space space = log.space();
        long[] visits = log.visits();
        double[] stated = new double[visits.length];
        IntToDoubleFunction propensity = rows.propensities(logging.byBaseline());
        IntStream.range(0, log.rows()).forEach(row -> stated[log.pair()[row]] = propensity.applyAsDouble(row));
        return space.actingStates()
                .boxed()
                .flatMap(x -> {
                    int[] pairs = IntStream.range(space.from(x), space.to(x))
                            .filter(pair -> visits[pair] > 0)
                            .toArray();
                    return ShareTests.mismatch(
                                    Arrays.stream(pairs)
                                            .mapToDouble(pair -> (double) visits[pair])
                                            .toArray(),
                                    Arrays.stream(pairs)
                                            .mapToDouble(pair -> stated[pair])
                                            .toArray(),
                                    falseAlarm / space.size())
                            .stream()
                            .mapToObj(place -> new PremiseFinding(
                                    FindingCode.SAMPLE_RATIO_MISMATCH,
                                    "The share of %s is not what the stated split gives it beside the other actions, so one of them seems to have lost rows."
                                            .formatted(space.describe(pairs[place])),
                                    Message.of(
                                                    "Find the missing rows. If only the stated split is wrong, correct it, or leave out the propensities and %s.",
                                                    Field.LOGGED_BY_BASELINE)
                                            .toString()));
                })
                .findFirst();
    }

    /**
     * Looks for evidence against the checks with weights. A check with weights needs the stated propensities to hold in
     * every group of rows.
     */
    private Optional<PremiseFinding> againstWeights(double falseAlarm) {
        Map<String, IntFunction<Value>> columns = new TreeMap<>(rows.columns());
        int[] state = log.space().stateOfPairs();
        List<Value> states =
                log.space().states().names().stream().map(Value::of).toList();
        if (log.space().actingStates().count() > MANY_STATES) {
            columns.putIfAbsent(Vocabulary.STATE, row -> states.get(state[log.pair()[row]]));
        }
        return columns.isEmpty()
                ? Optional.empty()
                : new SplitScan(rows, rows.propensities(logging.byBaseline()), true, change)
                        .inAny(columns, falseAlarm)
                        .map(evidence -> finding(evidence, true));
    }

    /**
     * Looks for evidence against the Markov checks. A Markov check needs the action to follow from the state alone,
     * whatever its shares there are.
     */
    private Optional<PremiseFinding> againstMarkov(boolean stated, double falseAlarm) {
        Map<String, IntFunction<Value>> columns = new TreeMap<>(rows.columns());
        if (logging.adapted()) {
            columns.remove(Structure.TIME);
        }
        return (columns.isEmpty()
                        ? Optional.<SplitScan.Evidence>empty()
                        : new SplitScan(rows, rows.frequencies(), false, change).inAny(columns, falseAlarm))
                .map(evidence -> finding(evidence, stated))
                .or(() -> logging.adapted() && log.time() != null
                        ? new LearnerScan(rows, change).find()
                        : Optional.empty());
    }

    /**
     * Words the evidence against the logger as a finding.
     *
     * @param stated whether the request or the file states the actions' chances
     */
    static PremiseFinding finding(SplitScan.Evidence evidence, boolean stated) {
        boolean time = evidence.column().equals(Structure.TIME);
        String subject = time ? "the time" : Findings.quote(evidence.column());
        if (time && !stated) {
            return new PremiseFinding(
                    FindingCode.DRIFT,
                    "Within one state, the actions' shares change over time, so an action can get the credit for a good season.",
                    "Certify on a period with one steady split, or export true propensities.");
        } else if (evidence.column().equals(Structure.EPISODE)) {
            return new PremiseFinding(
                    FindingCode.RANDOMISED_BY_UNIT,
                    "Within an episode the actions' shares are not those that the propensities give. So whole episodes seem to have been randomised, and not each decision.",
                    Message.of(
                                    "Name the episode's column with %s in place of %s, or export each row's true propensity.",
                                    Message.parameter("unit"), Message.parameter("episode"))
                            .toString());
        } else if (evidence.units()) {
            return new PremiseFinding(
                    FindingCode.RANDOMISED_BY_UNIT,
                    "Rows with one value of %s nearly always have one action, which %s not explain. So those values seem to have been randomised, and not the rows."
                            .formatted(subject, stated ? "the stated split does" : "the state does"),
                    Message.of(
                                    "Name that column with %s. If the logger chose by it, export its true propensities.",
                                    Message.parameter("unit"))
                            .toString());
        } else if (stated) {
            return new PremiseFinding(
                    FindingCode.SAMPLE_RATIO_MISMATCH,
                    "The actions' shares vary with %s, and the stated split does not allow that.".formatted(subject),
                    time
                            ? "Export the true propensities of each period, or certify on a period with one steady split. If the split is right, find the missing rows."
                            : Message.of(
                                            "Export the true propensities, or give each value's split as %s. If the column was filled in after the action, leave it out of %s.",
                                            Field.LOGGING_POLICY, Message.parameter("features"))
                                    .toString());
        }
        return new PremiseFinding(
                FindingCode.HIDDEN_CONTEXT,
                "Within one state, the actions' shares vary with %s, so the logger knew more than the state."
                        .formatted(subject),
                Message.of("Add that column to %s, or export true propensities.", Message.parameter("state"))
                        .toString());
    }
}
