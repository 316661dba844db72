package dev.surety.internal.ingest.log;

import dev.surety.engine.mdp.Space;
import dev.surety.internal.ingest.sketch.ColumnSample;
import dev.surety.internal.ingest.sketch.KeySample;
import dev.surety.internal.ingest.sketch.NeighbourCorrelation;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;

/** Weighs whether a column names what was randomised: its values keep their action, and their outcomes are alike. */
final class UnitEvidence {

    /** Fewer repeated values are a category, such as the variant's name or a flag. */
    private static final int FEWEST_UNITS = 8;

    /**
     * One value has at most this many votes, so that a crowded one, such as the id of all anonymous visitors, cannot
     * outvote the others.
     */
    private static final int MOST_VOTES = 16;

    /** How many of a unit's rows it takes to say as much about it as the whole log does: from strong ties to faint. */
    private static final double[] PRIOR_ROWS = {1, 4, 16, 64, 256, 1024};

    /** The most of its wealth that a bet may lose on one row. */
    private static final double MOST_AT_STAKE = 0.9;

    /** Standard errors by which neighbouring ids are alike in about one log out of 20,000. */
    private static final double SMOOTH_BEYOND_CHANCE = 4;

    /** Neighbouring values of an outcome are as alike as equal ones. This leaves room for the noise in both. */
    private static final double SMOOTH_SHARE = 0.3;

    private final RawLog raw;
    private final List<Unit> units = new ArrayList<>();
    private final Long2ObjectOpenHashMap<Pair> pairs = new Long2ObjectOpenHashMap<>();
    private final Int2IntOpenHashMap visits = new Int2IntOpenHashMap();
    private final IntToDoubleFunction outcome;
    private final double[] sortedRewards;

    /**
     * Holds the evidence that a column names the randomised units.
     *
     * @param nats the evidence that a unit's outcomes are alike
     */
    record Found(double nats, KeptActions kept) {}

    /**
     * Holds the sampled rows of one possible unit.
     *
     * @param rows shuffled, since the file may be sorted by reward
     */
    private record Unit(double number, int count, int[] rows) {}

    /** The ranks of the rewards of one state and action. */
    private static final class Pair {
        int count;
        double sum;
        double squares;
        double least = 1;
        double most;

        void add(double rank) {
            count++;
            sum += rank;
            squares += rank * rank;
            least = Math.min(least, rank);
            most = Math.max(most, rank);
        }

        double mean() {
            return sum / count;
        }
    }

    private UnitEvidence(
            RawLog raw,
            List<KeySample.Group> groups,
            Function<KeySample.Group, int[]> rowsOf,
            IntToDoubleFunction outcome) {
        this.raw = raw;
        this.outcome = outcome;
        DoubleArrayList rewards = new DoubleArrayList();
        for (KeySample.Group group : groups) {
            int[] rows = rowsOf.apply(group);
            if (rows.length > 0) {

                units.add(new Unit(group.number, group.count, rows));
            }
            for (int row : rows) {
                rewards.add(outcome.applyAsDouble(row));
                visits.addTo(raw.state.get(row), 1);
                pairOf(row).count++;
            }
        }
        sortedRewards = rewards.toDoubleArray();
    }

    /**
     * Returns the evidence on one outcome, which is the reward or a metric. It is empty if the column names no unit.
     *
     * @param propensitiesVary whether the propensities say more about a row's action than its state does
     */
    static Optional<Found> of(
            RawLog raw, ColumnSample column, UnitRows rows, IntToDoubleFunction outcome, boolean propensitiesVary) {
        List<KeySample.Group> groups = column.byValue.groups();
        boolean named = rows.areGrouped() && UnitRows.namesAUnit(column.name);
        if (ColumnSample.areMeasurements(groups)
                || groups.stream()
                                .filter(group -> named || group.rows.size() > 1)
                                .count()
                        < FEWEST_UNITS) {
            return Optional.empty();
        }
        // The decisions of one counted row keep their action by construction, as under a row's number or a total. So
        // the file's own rows must show it too, or the header.
        if (rows.areGrouped()
                && !named
                && new UnitEvidence(raw, groups, rows::ofFile, outcome)
                        .keptActions(propensitiesVary)
                        .isEmpty()) {
            return Optional.empty();
        }
        UnitEvidence evidence =
                new UnitEvidence(raw, groups, rows.areGrouped() ? rows::ofDecisions : rows::ofFile, outcome);
        Optional<KeptActions> kept = evidence.keptActions(propensitiesVary);
        if (kept.isEmpty() || evidence.oneValueFillsEachAction()) {
            return Optional.empty();
        }
        evidence.rankRewards();
        return ColumnSample.areNumbers(groups) && evidence.isAnOutcome()
                ? Optional.empty()
                : Optional.of(new Found(evidence.alikeRewards(), kept.orElseThrow()));
    }

    /** Returns how often units keep their action, if that is beyond what the states and the propensities explain. For a deterministic logger they explain everything. */
    private Optional<KeptActions> keptActions(boolean propensitiesVary) {
        int trials = 0;
        int hits = 0;
        double byState = 0;
        double byPropensity = 0;
        Arms arms = raw.extras.arms;
        double usualShare = arms == null
                ? 0
                : units.stream()
                        .flatMapToInt(unit -> Arrays.stream(unit.rows()))
                        .map(arms::of)
                        .average()
                        .orElse(0);
        for (Unit unit : units) {
            int action = actionOf(unit);
            for (int i = 1; i < Math.min(unit.rows().length, MOST_VOTES); i++) {
                int row = unit.rows()[i];
                boolean hit = raw.assigned(row) == action;
                trials++;
                hits += hit ? 1 : 0;
                if (arms != null) {
                    // No state explains an arm. Only the share does.
                    double share = Double.isNaN(arms.shareOf(row)) ? usualShare : arms.shareOf(row);
                    byState += action == 1 ? usualShare : 1 - usualShare;
                    byPropensity += action == 1 ? share : 1 - share;
                    continue;
                }
                int state = raw.state.get(row);
                Pair same = pairs.get(Space.key(state, action));
                byState += same == null ? 0 : (double) same.count / visits.get(state);
                if (propensitiesVary) {
                    byPropensity += hit ? raw.propensity.get(row) : 1 - raw.propensity.get(row);
                }
            }
        }
        KeptActions kept = new KeptActions(trials, hits);
        return units.stream().filter(unit -> unit.rows().length > 1).count() >= FEWEST_UNITS
                        && kept.exceeds(Math.max(byState, byPropensity) / trials)
                ? Optional.of(kept)
                : Optional.empty();
    }

    /**
     * Returns whether one value covers most rows of each action, as when most rows buy nothing, and the column holds
     * the action's cost.
     */
    private boolean oneValueFillsEachAction() {
        Int2IntOpenHashMap total = new Int2IntOpenHashMap();
        Int2IntOpenHashMap largest = new Int2IntOpenHashMap();
        for (Unit unit : units) {
            total.addTo(actionOf(unit), unit.count());
            largest.mergeInt(actionOf(unit), unit.count(), Math::max);
        }
        return total.keySet().intStream().allMatch(action -> 2L * largest.get(action) > total.get(action));
    }

    /** Ranks, so that a few huge rewards neither make nor hide a likeness. */
    private void rankRewards() {
        Arrays.sort(sortedRewards);
        pairs.clear();
        units.forEach(
                unit -> Arrays.stream(unit.rows()).forEach(row -> pairOf(row).add(rank(row))));
    }

    private boolean isAnOutcome() {
        if (neighbours(unit -> sum(unit, this::rank) / unit.rows().length).monotone()) {
            return true;
        }
        // Sums are scaled to equal noise, so that rare values do not drown the common ones.
        NeighbourCorrelation near = neighbours(unit -> sum(unit, this::residual) / Math.sqrt(unit.rows().length));
        double within = units.stream()
                .mapToDouble(unit ->
                        (Math.pow(sum(unit, this::residual), 2) - sum(unit, row -> Math.pow(residual(row), 2)))
                                / unit.rows().length)
                .average()
                .orElseThrow();
        return near.covariance() > within * Math.max(SMOOTH_SHARE, SMOOTH_BEYOND_CHANCE / Math.sqrt(near.pairs()));
    }

    private NeighbourCorrelation neighbours(ToDoubleFunction<Unit> reward) {
        return NeighbourCorrelation.of(units.stream()
                .map(unit -> new NeighbourCorrelation.Point(unit.number(), actionOf(unit), reward.applyAsDouble(unit)))
                .toList());
    }

    private static double sum(Unit unit, IntToDoubleFunction ofRow) {
        return Arrays.stream(unit.rows()).mapToDouble(ofRow).sum();
    }

    /**
     * Bets that each row leans as its unit's earlier rows did. Among independent rows the bet is fair, so the wealth
     * bounds the chance even where rewards are too rare for a normal approximation.
     */
    private double alikeRewards() {
        double[] logWealth = new double[PRIOR_ROWS.length];
        for (Unit unit : units) {
            double lean = 0;
            int seen = 0;
            for (int row : unit.rows()) {
                Pair pair = pairOf(row);
                double mean = pair.mean();
                double variance = pair.squares / pair.count - mean * mean;
                if (pair.least == pair.most || variance <= 0) {
                    continue;
                }
                double residual = residual(row);
                for (int i = 0; i < logWealth.length; i++) {
                    double stake = lean / (seen + PRIOR_ROWS[i]) / variance;
                    stake = Math.max(
                            -MOST_AT_STAKE / (pair.most - mean), Math.min(MOST_AT_STAKE / (mean - pair.least), stake));
                    logWealth[i] += Math.log1p(stake * residual);
                }
                lean += residual;
                seen++;
            }
        }
        return Arrays.stream(logWealth).max().orElseThrow() - Math.log(logWealth.length);
    }

    private int actionOf(Unit unit) {
        return raw.assigned(unit.rows()[0]);
    }

    private Pair pairOf(int row) {
        int taken = raw.isRollout() ? 2 * raw.action.get(row) + raw.assigned(row) : raw.action.get(row);
        return pairs.computeIfAbsent(Space.key(raw.state.get(row), taken), (long key) -> new Pair());
    }

    private double residual(int row) {
        return rank(row) - pairOf(row).mean();
    }

    /** Returns the rank of a row's reward, from 0 to 1. The search finds the same place for equal rewards. */
    private double rank(int row) {
        return (double) Arrays.binarySearch(sortedRewards, outcome.applyAsDouble(row)) / sortedRewards.length;
    }
}
