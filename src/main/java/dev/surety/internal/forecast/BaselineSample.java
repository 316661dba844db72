package dev.surety.internal.forecast;

import dev.surety.engine.mdp.Figures;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.mdp.Refusal;
import dev.surety.internal.message.Field;
import dev.surety.internal.policy.Choices;
import dev.surety.internal.question.Divergence;
import dev.surety.internal.question.EvaluatedLog;
import dev.surety.internal.question.Horizon;
import dev.surety.internal.question.Question;
import dev.surety.table.ValueColumn;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads {@link BaselineReturns} from the episodes of a log that followed the baseline to their end. No other reward is read,
 * since a look at the candidate's would spend a risk that no ledger knows of. Each such episode also stands for those that
 * were cut off or strayed on its way: by the Kaplan-Meier estimate of that chance, and by the propensities where there are any.
 */
public final class BaselineSample {
    /** A forecast needs this many affected episodes, since fewer say too little of their variance. */
    private static final int FEWEST = 30;

    /** Later steps are grouped, since each has few episodes. */
    private static final int SINGLE_STEPS = 16;

    private final Log log;
    private final Question.Dynamics dynamics;
    private final Range returns;
    private final Range rewards;
    private final double[] ofBaseline;
    private final double @Nullable [] propensity;
    private final int[] firstRows;
    private final int[] starts;
    /** The episodes that count, by their place: in a rollout, only the baseline's arm. */
    private final int[] episodes;

    private final int longest;

    private BaselineSample(EvaluatedLog rows, Question.Dynamics dynamics, Range rewards, Range returns) {
        this.log = rows.log();
        this.dynamics = dynamics;
        this.rewards = rewards;
        this.returns = returns;
        this.ofBaseline = rows.ofBaseline();
        Choices logger = rows.logger();
        this.propensity =
                log.propensity() != null || logger == null ? log.propensity() : logger.ofLoggedActions(log, ofBaseline);
        this.firstRows = Divergence.of(rows).firstRows();
        this.starts = log.starts().stream().toArray();
        ValueColumn arm = rows.rows().extras().arm();
        this.episodes = IntStream.range(0, starts.length)
                .filter(place -> arm == null || arm.number(starts[place]) == 0)
                .toArray();
        this.longest = Arrays.stream(episodes).map(this::length).max().orElse(0);
    }

    /**
     * Measures the baseline's returns on a log.
     *
     * @param rows cut to the horizon, with both policies' choices
     * @param returns the range of an episode's return
     * @throws Refusal if the log shows too little of the baseline
     */
    public static BaselineReturns of(EvaluatedLog rows, Question.Dynamics dynamics, Range rewards, Range returns) {
        if (!rows.log().isOrdered() && !rows.log().isOneStep()) {
            throw new Refusal(
                    Field.DATASET,
                    "A forecast needs whole episodes, and these rows have no order. Upload the episodes, or give %s and %s in its place.",
                    Field.BASELINE_MEAN,
                    Field.STANDARD_DEVIATION);
        }
        return new BaselineSample(rows, dynamics, rewards, returns).read();
    }

    private BaselineReturns read() {
        double[] stayed = chancesOfStaying();
        Moments whole = new Moments();
        Moments affected = new Moments();
        // The check guesses a return from the step at which the policies first differ, which takes out that part of the
        // noise.
        Map<Integer, Moments> byStep = new HashMap<>();
        for (int place : episodes) {
            int length = length(place);
            if (stepsSeen(place) == length && !isCutOffEarly(place)) {
                double weight = (double) log.weight(starts[place]) * ratio(place, length) / stayed[length];
                whole.add(returnFrom(place, starts[place]), weight, log.weight(starts[place]));
                if (isAffected(place)) {
                    double later = returnFrom(place, firstRows[place]);
                    int step = firstRows[place] - starts[place];
                    affected.add(later, weight, log.weight(starts[place]));
                    byStep.computeIfAbsent(
                                    step < SINGLE_STEPS ? step : Integer.highestOneBit(step), key -> new Moments())
                            .add(later, weight, log.weight(starts[place]));
                }
            }
        }
        requireEnough(affected);
        return new BaselineReturns(
                returns,
                whole.mean,
                affected.weight / whole.weight,
                affected.mean,
                byStep.values().stream().mapToDouble(own -> own.squares).sum()
                        / affected.weight
                        * (double) affected.count
                        / (double) Math.max(1, affected.count - byStep.size()),
                byStep.size(),
                cutOff(true),
                cutOff(false));
    }

    private void requireEnough(Moments affected) {
        Integer horizon = dynamics.horizon();
        if (Arrays.stream(episodes).noneMatch(this::isAffected) && episodes.length > 0) {
            throw new Refusal(
                    Field.CANDIDATE,
                    "It acts as the baseline does throughout this log, so a rollout would show no gain.");
        } else if (horizon != null
                && longest < horizon
                && Arrays.stream(episodes).anyMatch(place -> length(place) == longest && isCutOff(place))) {
            throw new Refusal(
                    Field.HORIZON,
                    "No episode of this log reaches it. The log supports %s.",
                    Field.HORIZON.is(longest));
        } else if (affected.count < FEWEST) {
            throw new Refusal(
                    Field.DATASET,
                    "Of the episodes that the new policy would change, only %s followed the baseline to their end, and a forecast needs %s. Give a larger log of today's policy, or %s and %s in its place.",
                    affected.count,
                    FEWEST,
                    Field.BASELINE_MEAN,
                    Field.STANDARD_DEVIATION);
        }
    }

    /** Returns, for each number of steps, the chance that an episode which runs so long is seen for that long. */
    private double[] chancesOfStaying() {
        double[] due = new double[longest + 2];
        double[] lost = new double[longest + 2];
        for (int place : episodes) {
            int seen = stepsSeen(place);
            // Propensities make up for strays by themselves.
            boolean isLost = seen < length(place) ? propensity == null : isCutOffEarly(place);
            for (int step = 1; step <= seen; step++) {
                due[step] += (double) log.weight(starts[place]);
            }
            due[seen + 1] += isLost ? (double) log.weight(starts[place]) : 0;
            lost[seen + 1] += isLost ? (double) log.weight(starts[place]) : 0;
        }
        double[] stayed = new double[longest + 1];
        stayed[0] = 1;
        for (int step = 1; step <= longest; step++) {
            stayed[step] = stayed[step - 1] * (1 - lost[step] / Math.max(1, due[step]));
        }
        return stayed;
    }

    private BaselineReturns.CutOff cutOff(boolean early) {
        double all = Arrays.stream(episodes)
                .mapToDouble(place -> (double) log.weight(starts[place]))
                .sum();
        Horizon ahead = new Horizon(dynamics.horizon(), dynamics.discount());
        return Arrays.stream(episodes)
                .filter(place -> isCutOff(place) && isCutOffEarly(place) == early)
                .mapToObj(place -> {
                    int known = known(place);
                    double loss = Math.min(
                            returns.width(),
                            Math.pow(dynamics.discount(), known)
                                    * ahead.weightFrom(known)
                                    * rewards.including(0).width());
                    return new BaselineReturns.CutOff(1 / all, loss / all, loss * loss / all);
                })
                .reduce(BaselineReturns.CutOff.NONE, BaselineReturns.CutOff::plus);
    }

    /** Returns how many of an episode's rows count. At a discount of 0 only the first does. */
    private int length(int place) {
        return dynamics.discount() == 0 || !log.isOrdered() ? 1 : log.episodeEnd(starts[place]) - starts[place];
    }

    private boolean isAffected(int place) {
        return firstRows[place] >= 0 && firstRows[place] < starts[place] + length(place);
    }

    /** Returns how many of an episode's rewards are known. Only its last can be missing. */
    private int known(int place) {
        return length(place) - (Double.isNaN(log.reward()[starts[place] + length(place) - 1]) ? 1 : 0);
    }

    private boolean isCutOff(int place) {
        return known(place) < length(place)
                || (dynamics.discount() > 0 && log.next()[starts[place] + length(place) - 1] != Log.END);
    }

    private boolean isCutOffEarly(int place) {
        return isCutOff(place) && length(place) < longest;
    }

    /** Returns for how many steps an episode took actions that the baseline takes. */
    private int stepsSeen(int place) {
        return (int) IntStream.range(0, length(place))
                .takeWhile(step -> ofBaseline[starts[place] + step] > 0)
                .count();
    }

    private double ratio(int place, int length) {
        double ratio = 1;
        for (int row = starts[place]; propensity != null && row < starts[place] + length; row++) {
            ratio *= ofBaseline[row] / propensity[row];
        }
        return ratio;
    }

    /** Rewards are discounted to the episode's start, as a rollout's check has them. */
    private double returnFrom(int place, int from) {
        double total = 0;
        for (int row = from; row < starts[place] + known(place); row++) {
            if (!rewards.contains(log.reward()[row])) {
                throw new Refusal(
                        Field.REWARD_RANGE,
                        "The log has the reward %s, which lies outside it.",
                        Figures.full(log.reward()[row]));
            }
            total += Math.pow(dynamics.discount(), row - starts[place]) * log.reward()[row];
        }
        return total;
    }

    /** A weighted mean, with the sum of the squares around it, by West's running method. */
    private static final class Moments {
        long count;
        double weight;
        double mean;
        double squares;

        void add(double value, double share, long episodes) {
            double distance = value - mean;
            count += episodes;
            weight += share;
            mean += share / weight * distance;
            squares += share * distance * (value - mean);
        }
    }
}
