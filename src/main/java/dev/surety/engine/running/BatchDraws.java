package dev.surety.engine.running;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.mdp.Comparison;
import dev.surety.engine.mdp.Labels;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.LoggerKnowledge;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Sample;
import dev.surety.engine.order.EpisodeContent;
import dev.surety.engine.order.Question;
import dev.surety.engine.order.RowOrder;
import dev.surety.engine.proof.AdjustedRows;
import dev.surety.engine.proof.PairedDraws;
import dev.surety.engine.proof.RowGuesses;
import dev.surety.engine.proof.UnsoundPlanException;
import dev.surety.engine.proof.WeightedEpisodes;
import dev.surety.engine.running.RunningSums.Claim;
import dev.surety.engine.scored.Scores;
import dev.surety.internal.counts.Chunks;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Adds a batch's episodes to a trial's sums. Single decisions give {@link PairedDraws}, whose guesses come from earlier
 * rows. Longer episodes, and policies that are only scored, give the draws of importance sampling.
 *
 * <p>See "Trials" in docs/methods.md.
 */
public final class BatchDraws {
    private static final int LEAST_CHUNK = 32;

    /** Guesses are renewed once the rows behind them have grown by this part. */
    private static final int RENEWAL = 4;

    /** A pair's guess counts the mean of all rows as so many of its own. */
    private static final double SHRINKAGE = 20;

    /** Limits what a trial stores. A pair beyond it is valued at its worst. */
    private static final int MOST_PAIRS = 50_000;

    private static final int ROWS = 0;
    private static final int SUM = 1;
    private static final int PROPENSITY = 2;

    private final Question question;
    private final RunningQuestion asked;
    private final RunningSums sums;
    private final Log log;
    private final Comparison both;
    private final int[] own;
    private final String[] keys;
    private final List<Problem> weighted;
    private final boolean paired;
    private final int[] order;
    /** The pairs whose known propensity this batch does not bear out, until one of its rows has given the new one. */
    private final BitSet doubted = new BitSet();

    private @Nullable RewardBounds bounds;
    private @Nullable AdjustedRows adjusted;
    private final Map<Claim, Log> worstLogs = new EnumMap<>(Claim.class);

    private double sinceSteady;

    public BatchDraws(Question question, @Nullable Scores scores, RunningQuestion asked, RunningSums sums) {
        Problem problem = question.problem();
        Policy candidate = requireNonNull(problem.candidate());
        this.question = question;
        this.asked = asked;
        this.sums = sums;
        this.log = question.log();
        this.both = Comparison.of(problem, candidate);
        this.own = both.numbersOf(log.space());
        int[] state = both.space().stateOfPairs();
        this.keys = IntStream.range(0, state.length)
                .mapToObj(p -> Labels.join(
                        both.space().states().get(state[p]), both.space().actionName(p)))
                .toArray(String[]::new);
        Scores known = scores != null
                ? scores
                : new Scores(
                        Arrays.stream(log.pair()).mapToDouble(candidate::of).toArray(),
                        Arrays.stream(log.pair())
                                .mapToDouble(problem.baseline()::of)
                                .toArray());
        this.weighted =
                List.of(Scores.reweighted(problem, known.candidate()), Scores.reweighted(problem, known.baseline()));
        // The request settles this. Whether a batch's episodes happened to end at once depends on their actions.
        this.paired = scores == null && problem.discount() == 0;
        this.order = orderOf(question);
        this.sinceSteady = isLearned() ? 0 : sums.draws();
        doubt();
    }

    private static int[] orderOf(Question question) {
        Log log = question.log();
        if (question.states(Question.Statement.EACH_DECISION) || !log.isOrdered()) {
            return IntStream.range(0, log.rows()).toArray();
        }
        EpisodeContent content = EpisodeContent.of(log, question.isSortedByTime());
        return RowOrder.shuffled(log, content.starts(), content.seed(), question.isSortedByTime())
                .episodeStarts()
                .toArray();
    }

    /** Replaces the rewards of single decisions with bounds on them, unless those are null. */
    public BatchDraws within(@Nullable RewardBounds known) {
        UnsoundPlanException.require(
                paired || known == null, "only the draws of PAIRED allow for rewards that are not exact");
        bounds = known;
        return this;
    }

    /** Lets the guesses read each row's features too, if the sums have room for that. */
    public BatchDraws reading(Function<Map<String, double[]>, RowGuesses> features) {
        adjusted = paired && log.isOrdered() && sums.features() != null
                ? new AdjustedRows(features.apply(sums.features()), both, log)
                : null;
        return this;
    }

    private void adjust(AdjustedRows own, int[] starts) {
        own.adjust(starts);
        double[] imbalance =
                requireNonNull(sums.features()).computeIfAbsent(RunningSums.IMBALANCE, key -> new double[2]);
        WeightedEpisodes episodes = new WeightedEpisodes(question.problem(), log, starts);
        for (int row : own.changedAmong(starts)) {
            double effect = (episodes.ratio(question.problem().baseline(), row)
                            - episodes.ratio(requireNonNull(question.problem().candidate()), row))
                    * own.added()[row];
            imbalance[0] += effect;
            imbalance[1] = Math.min(Double.MAX_VALUE, imbalance[1] + effect * effect);
        }
    }

    private Log logFor(Claim claim) {
        RewardBounds known = bounds;
        return known == null
                ? log
                : worstLogs.computeIfAbsent(
                        claim, key -> known.worstFor(asked.factors(claim), question.problem(), asked.returns()));
    }

    /** Adds the episodes that start from one time up to another, or all if there are no times. */
    public void add(double from, double to) {
        double[] time = log.time();
        int[] starts = Arrays.stream(order)
                .filter(row -> time == null || (time[row] >= from && time[row] < to))
                .toArray();
        if (!log.isOrdered()) {
            for (long[] chunk :
                    Chunks.of(log, starts, sinceSteady, question.states(Question.Statement.LOGGER_ADAPTED))) {
                addChunk(Arrays.stream(starts).filter(row -> chunk[row] > 0).toArray(), row -> (double) chunk[row]);
                sinceSteady += (double) Arrays.stream(chunk).sum();
            }
            return;
        }
        for (int done = 0; done < starts.length; ) {
            int size = paired
                    ? (int) Math.min(starts.length - done, Math.max(LEAST_CHUNK, sinceSteady / RENEWAL))
                    : starts.length;
            addChunk(Arrays.copyOfRange(starts, done, done + size), row -> 1);
            sinceSteady += size;
            done += size;
        }
    }

    /**
     * Bets on a chunk of episodes with guesses from earlier chunks, and only then learns from it.
     *
     * @param copies how many decisions each row has in this chunk
     */
    private void addChunk(int[] starts, IntToDoubleFunction copies) {
        double[] counts = Arrays.stream(starts).mapToDouble(copies).toArray();
        double[] guesses = guesses();
        double[] least = least();
        if (adjusted != null) {
            adjust(adjusted, starts);
        }
        for (Claim claim : asked.claims()) {
            Stakes stakes = asked.stakes(claim);
            double[] wealth = sums.of(claim);
            double[] draws = paired ? new double[0] : reweighted(starts, asked.factors(claim));
            for (int bet = 0; bet < Stakes.BETS; bet++) {
                draws = paired ? pairedDraws(starts, claim, stakes.floor(bet), least, guesses) : draws;
                wealth[bet] += log.isOrdered() ? stakes.logWealth(bet, draws) : stakes.logWealth(bet, draws, counts);
            }
            wealth[Stakes.BETS] += Arrays.stream(counts).sum();
            if (claim == Claim.GAIN) {
                count(starts, counts, total(draws, counts), guesses);
            }
        }
        for (int row : starts) {
            learn(row, copies.applyAsDouble(row));
        }
        if (adjusted != null) {
            adjusted.learn(starts);
        }
    }

    private double[] pairedDraws(int[] starts, Claim claim, double floor, double[] least, double[] guesses) {
        PairedDraws draws = new PairedDraws(both, asked.factors(claim), floor, least, guesses, true)
                .adding(adjusted == null ? null : adjusted.added());
        return (isLearned() ? draws.cutApart() : draws)
                .of(new Sample(logFor(claim), starts, 0, starts.length))
                .toArray();
    }

    /**
     * Returns each episode's importance-sampling draw. Each policy's return is taken at the end of the range that its
     * factor makes the worst, plus its weighted distance from there.
     */
    private double[] reweighted(int[] starts, double[] factors) {
        double[] draws = new double[starts.length];
        for (int i = 0; i < factors.length; i++) {
            double factor = factors[i];
            double[] terms = factor > 0
                    ? episodes(i, starts).candidateTerms(weighted.get(i).baseline())
                    : episodes(i, starts).baselineTerms();
            Arrays.setAll(
                    draws,
                    k -> draws[k]
                            + Math.abs(factor) * terms[k]
                            + asked.returns().leastTimes(factor));
        }
        return draws;
    }

    /**
     * Adds a chunk to the totals that give the estimate, and to what the draws owe to weights that average more than 1.
     */
    private void count(int[] starts, double[] counts, double drawn, double[] guesses) {
        double[] ofCandidate = episodes(0, starts).weights(weighted.get(0).baseline());
        double[] ofBaseline = episodes(1, starts).weights(weighted.get(1).baseline());
        double[] totals = sums.totals();
        double mean = asked.returns()
                .clip(totals[RunningSums.RETURN]
                        / Math.max(1, sums.draws() - Arrays.stream(counts).sum()));
        double gain = 0;
        for (int k = 0; k < starts.length; k++) {
            double total = 0;
            for (int row = log.episodeEnd(starts[k]) - 1; row >= starts[k]; row--) {
                total = log.reward()[row] + question.problem().discount() * total;
            }
            gain += (ofCandidate[k] - ofBaseline[k]) * (total - mean);
            totals[RunningSums.BASELINE_WEIGHT] += counts[k] * ofBaseline[k];
            totals[RunningSums.BASELINE_RETURN] +=
                    counts[k] * ofBaseline[k] * (total + (bounds == null ? 0 : bounds.earlier()[starts[k]]));
            totals[RunningSums.RETURN] += counts[k] * total;
        }
        boolean guessed = paired && question.logger().basis() != LoggerKnowledge.Basis.LEAST;
        if (paired) {
            double[] certain = DoubleStream.generate(() -> 1).limit(keys.length).toArray();
            gain = total(
                    pairedDraws(starts, Claim.GAIN, asked.stakes(Claim.GAIN).floor(Stakes.BETS - 1), certain, guesses),
                    counts);
        }
        totals[RunningSums.GAIN] += gain;
        totals[RunningSums.EXCESS] += guessed ? 0 : drawn - gain;
    }

    private void learn(int row, double count) {
        int p = own[log.pair()[row]];
        if (p != Labels.ABSENT
                && (sums.pairs().size() < MOST_PAIRS || sums.pairs().containsKey(keys[p]))) {
            double[] pair = sums.pairs().computeIfAbsent(keys[p], key -> new double[PROPENSITY + 1]);
            doubted.clear(p);
            pair[ROWS] += count;
            pair[SUM] += count * (log.reward()[row] - (adjusted == null ? 0 : adjusted.added()[row]));
            pair[PROPENSITY] = isLearned() ? question.logger().table()[log.pair()[row]] : 0;
        }
    }

    private double[] guesses() {
        double mean = sums.totals()[RunningSums.RETURN] / Math.max(1, sums.draws());
        return Arrays.stream(keys)
                .mapToDouble(key ->
                        asked.returns().clip((known(key, SUM) + SHRINKAGE * mean) / (known(key, ROWS) + SHRINKAGE)))
                .toArray();
    }

    /**
     * Returns a lower bound on the logger's probability of each pair. Only what earlier rows have shown counts, so that
     * nothing here depends on the rows to come.
     */
    private double[] least() {
        if (isLearned()) {
            return IntStream.range(0, keys.length)
                    .mapToDouble(p -> doubted.get(p) ? 0 : known(keys[p], PROPENSITY))
                    .toArray();
        }
        BitSet shown = new BitSet();
        IntStream.range(0, own.length)
                .filter(pair -> own[pair] != Labels.ABSENT && known(keys[own[pair]], ROWS) > 0)
                .forEach(shown::set);
        return question.logger().leastFor(both, log.space(), shown);
    }

    /**
     * Marks the pairs whose stored propensity this batch does not bear out. A pair that the batch shows with a smaller
     * propensity really has one, which was so before any of its rows. A pair that it does not show has no row, so
     * doubting it can only lower the draws. Looking ahead is therefore safe.
     */
    private void doubt() {
        if (!isLearned()) {
            sums.pairs().values().forEach(pair -> pair[PROPENSITY] = 0);
            return;
        }
        doubted.set(0, keys.length);
        for (int row : order) {
            int p = own[log.pair()[row]];
            if (p != Labels.ABSENT
                    && doubted.get(p)
                    && question.logger().table()[log.pair()[row]] >= known(keys[p], PROPENSITY)) {
                doubted.clear(p);
            }
        }
    }

    private boolean isLearned() {
        return question.logger().basis() == LoggerKnowledge.Basis.LEARNED;
    }

    private double known(String key, int figure) {
        double[] pair = sums.pairs().get(key);
        return pair == null ? 0 : pair[figure];
    }

    private WeightedEpisodes episodes(int policy, int[] starts) {
        return new WeightedEpisodes(
                weighted.get(policy), requireNonNull(weighted.get(policy).log()), starts);
    }

    private static double total(double[] draws, double[] counts) {
        return IntStream.range(0, draws.length)
                .mapToDouble(i -> counts[i] * draws[i])
                .sum();
    }
}
