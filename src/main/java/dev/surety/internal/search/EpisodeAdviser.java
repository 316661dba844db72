package dev.surety.internal.search;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.Advice;
import dev.surety.engine.check.Check;
import dev.surety.engine.check.GainEstimate;
import dev.surety.engine.mdp.Figures;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Problem;
import dev.surety.internal.kernel.Bound;
import dev.surety.internal.kernel.Periods;
import dev.surety.internal.message.Field;
import dev.surety.internal.message.Message;
import dev.surety.internal.question.Arms;
import dev.surety.internal.question.Horizon;
import dev.surety.internal.question.Hypothesis;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Says what stands in the way where more episodes of the same kind would not help, or no forecast can be made from so few. */
final class EpisodeAdviser {
    /** With fewer episodes than this, neither the estimate nor its noise is worth a forecast. */
    private static final int FEWEST_EPISODES = 30;

    /** Cut-off episodes are the obstacle if they cost this share of what the estimate has to spare. */
    private static final double MOST_COST = 0.5;

    /** A log supports a horizon if at most this share of its episodes is cut off before it. */
    private static final double MOST_CUT_OFF = 0.001;

    private final Problem problem;
    private final Check check;
    private final @Nullable Integer horizon;

    EpisodeAdviser(Hypothesis hypothesis, Check check) {
        Arms arms = hypothesis.structure().arms();
        this.problem = arms == null ? hypothesis.problem() : arms.episodes();
        this.check = check;
        this.horizon = hypothesis.question().dynamics().horizon();
    }

    Optional<Advice> advice(GainEstimate estimate, Bound bound) {
        Log log = problem.log();
        if (log == null || !log.isOrdered() || log.episodes() == log.rows()) {
            return Optional.empty();
        }
        return tooFew(log)
                .or(() -> cutOff(log, estimate, bound))
                .map(summary -> new Advice(summary.toString(), estimate.gain(), null, null, List.of()));
    }

    /**
     * Returns the advice to test rules that are capped to fire once.
     *
     * @param weight by which each of the candidate's changes multiplies an episode's weight
     */
    static Advice withCap(Advice advice, double weight) {
        return new Advice(
                ("These rules may fire too often to be proved from this log. Each time that they choose an action that was seldom logged, only about 1 episode in %s shows what follows. "
                                + "The same rules, capped to fire once in an episode, come with this advice. Testing the capped rules is a new test, and adds to the risk spent. The rest of this advice is about the uncapped rules. %s")
                        .formatted(Figures.count(Math.round(weight)), advice.summary()),
                advice.estimatedGain(),
                advice.dataFactor(),
                advice.transitionsNeeded(),
                advice.lacking());
    }

    /**
     * Returns advice if the log has too few episodes for a forecast. The Markov checks can learn from a few long
     * episodes, unless only first rows count.
     */
    private Optional<Message> tooFew(Log log) {
        if (log.episodes() >= FEWEST_EPISODES || (check.assumesMarkov() && problem.discount() > 0)) {
            return Optional.empty();
        }
        return Optional.of(Message.of(
                "The check rests on %s, which is too few to tell a gain from noise, so no forecast is made. If an action affects only its own row, set %s, which reads all %s rows.",
                (problem.discount() == 0 ? "the first rows of " : "") + Figures.count(log.episodes()) + " episodes",
                Field.EACH_DECISION.is(true),
                Figures.count(log.rows())));
    }

    private Optional<Message> cutOff(Log log, GainEstimate estimate, Bound bound) {
        // Without a horizon the Markov checks go on from where another episode shows the same state.
        if (problem.discount() == 0 || (horizon == null && (check.assumesMarkov() || problem.discount() == 1))) {
            return Optional.empty();
        }
        int[] lengths = log.starts().stream()
                .filter(start -> log.next()[log.episodeEnd(start) - 1] != Log.END)
                .map(start -> log.episodeEnd(start) - start)
                .sorted()
                .toArray();
        Horizon ahead = new Horizon(horizon, problem.discount());
        double episodes = (double) log.episodes();
        double cost = problem.rewardRange().including(0).width()
                / episodes
                * Arrays.stream(lengths)
                        .mapToDouble(length -> Math.pow(problem.discount(), length) * ahead.weightFrom(length))
                        .sum();
        // A Markov check fills a cut-off episode in from the others, unless none of them reaches the horizon.
        boolean filledIn = check.assumesMarkov()
                && !log.rowsFromStep(requireNonNull(horizon) - 1).isEmpty();
        if (filledIn
                || !(cost
                        > MOST_COST
                                * Math.max(
                                        estimate.gain() - bound.margin(),
                                        estimate.error().getAsDouble()))) {
            return Optional.empty();
        }
        int allowed = (int) (MOST_CUT_OFF * episodes);
        int supported = lengths[allowed < lengths.length ? allowed : 0];
        return Optional.of(Message.of(
                "%s of the %s episodes are cut off%s. What they lack counts against the new policy, and takes about %s off the bound, however many are logged. This log supports %s.%s",
                Figures.count(lengths.length),
                Figures.count(log.episodes()),
                horizon == null ? "" : " before the horizon",
                Figures.brief(cost),
                Field.HORIZON.is(supported),
                window(log)));
    }

    /** Episodes that began late can be left out by their start, if others reach the horizon. */
    private Message window(Log log) {
        if (horizon == null || log.rowsFromStep(horizon - 1).isEmpty()) {
            return Message.plain("");
        }
        double[] time = log.time();
        if (time == null) {
            return Message.of(
                    " If they only began late, upload the log with %s and %s, which leaves those out.",
                    Message.parameter("time"), Message.parameter("outcomeWindow"));
        }
        double longest = log.rowsFromStep(horizon - 1).stream()
                .mapToDouble(last -> time[last] - time[log.starts().previousSetBit(last)])
                .max()
                .orElseThrow();
        String length = Periods.originOf(log) == null
                ? Figures.full(longest)
                : (long) Math.ceil(longest / Duration.ofDays(1).toSeconds()) + "d";
        return Message.of(
                " If they only began late, upload the log with %s, which leaves those out.",
                Message.parameter("outcomeWindow", length));
    }
}
