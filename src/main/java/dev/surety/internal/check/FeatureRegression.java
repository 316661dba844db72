package dev.surety.internal.check;

import dev.surety.engine.proof.RowGuesses;
import dev.surety.table.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;

/**
 * A running linear regression of the reward on the features. With last month's revenue as the feature, this is CUPED
 * (Deng, Xu, Kohavi and Walker 2013).
 *
 * <p>Verification runs it again, so what it computes must never change, and it uses only arithmetic that is the same on
 * every machine. A number gives two terms, itself and its signed root, and a gap or a common label gives one. The whole
 * fit is shrunk by the share of it that chance would explain, so that features which predict nothing add next to no noise.
 */
public final class FeatureRegression implements RowGuesses {
    private static final int MOST_TERMS = 48;

    /** A term is added only for so many more rows. */
    private static final int ROWS_PER_TERM = 16;

    /** More rows of one batch would hardly improve the fit. */
    public static final int MOST_LEARNED = 20_000;

    private static final int MOST_SCREENED = 4000;
    private static final int MOST_LABELS = 100;
    private static final double RIDGE = 1e-4;

    /** A value counts as no more than so many standard deviations, so that the sums stay finite. */
    private static final double FURTHEST = 1e6;

    /** The key of the reward's sums: the rows, the mean, and the sum of squared deviations. */
    private static final String REWARD = "reward";

    // A term's sums: its place, how it is centred and scaled, its mean, and its products with the reward and with the
    // terms up to itself.
    private static final int PLACE = 0;
    private static final int CENTRE = 1;
    private static final int SCALE = 2;
    private static final int MEAN = 3;
    private static final int WITH_REWARD = 4;
    private static final int WITH_TERMS = 5;

    private final Map<String, IntFunction<Value>> features;
    private final Map<String, double[]> sums;
    private final double[] ofReward;
    private final List<Term> terms = new ArrayList<>();

    /**
     * Holds one regressor, which is read from a feature and then centred and scaled.
     *
     * @param value NaN where the feature holds no number
     */
    private record Term(String feature, IntToDoubleFunction value, double[] sums) {
        double on(int row) {
            double scaled = (value.applyAsDouble(row) - sums[CENTRE]) / sums[SCALE];
            return Double.isNaN(scaled) ? 0 : Math.max(-FURTHEST, Math.min(FURTHEST, scaled));
        }
    }

    /**
     * Creates a regression that continues from the given sums.
     *
     * @param sums empty at first, and added to in place. A trial stores them, so labels stand in them only as hashes
     */
    public FeatureRegression(Map<String, IntFunction<Value>> features, Map<String, double[]> sums) {
        this.features = features;
        this.sums = sums;
        this.ofReward = sums.computeIfAbsent(REWARD, key -> new double[3]);
        sums.entrySet().stream()
                .filter(term -> term.getKey().contains(":"))
                .sorted(Comparator.comparingDouble(term -> term.getValue()[PLACE]))
                .forEach(term -> terms.add(termOf(term.getKey(), term.getValue())));
    }

    @Override
    public void learn(int[] rows, double[] reward) {
        int[] some = Arrays.copyOf(rows, Math.min(rows.length, MOST_LEARNED));
        addTerms(Arrays.copyOf(some, Math.min(some.length, MOST_SCREENED)), reward, (int)
                Math.min(MOST_TERMS, (ofReward[0] + some.length) / ROWS_PER_TERM));
        double[] deviations = new double[terms.size()];
        for (int row : some) {
            double count = ++ofReward[0];
            double kept = (count - 1) / count;
            double surprise = reward[row] - ofReward[1];
            ofReward[1] += surprise / count;
            ofReward[2] += kept * surprise * surprise;
            for (int i = 0; i < deviations.length; i++) {
                double[] own = terms.get(i).sums();
                deviations[i] = terms.get(i).on(row) - own[MEAN];
                own[MEAN] += deviations[i] / count;
                double weighted = kept * deviations[i];
                own[WITH_REWARD] += weighted * surprise;
                for (int j = 0; j <= i; j++) {
                    own[WITH_TERMS + j] += weighted * deviations[j];
                }
            }
        }
    }

    @Override
    public void adjust(int[] rows, double[] added) {
        adjust(rows, added, feature -> true);
    }

    /** Writes what some of the features add. */
    public void adjust(int[] rows, double[] added, Predicate<String> counted) {
        double[] slopes = slopes();
        Arrays.stream(rows).forEach(row -> added[row] = 0);
        for (int i = 0; i < slopes.length; i++) {
            Term term = terms.get(i);
            for (int k = 0; k < rows.length && slopes[i] != 0 && counted.test(term.feature()); k++) {
                added[rows[k]] += slopes[i] * (term.on(rows[k]) - term.sums()[MEAN]);
            }
        }
    }

    /** Solves the normal equations by Cholesky's method, and shrinks the result as James and Stein do. */
    private double[] slopes() {
        int size = terms.size();
        double[][] root = new double[size][size];
        double[] slopes = new double[size];
        double explained = 0;
        for (int i = 0; i < size; i++) {
            double[] own = terms.get(i).sums();
            for (int j = 0; j <= i; j++) {
                double rest =
                        own[WITH_TERMS + j] + (j == i ? 1 + RIDGE * own[WITH_TERMS + j] : 0) - dot(root[i], root[j], j);
                root[i][j] = j == i ? Math.sqrt(rest) : rest / root[j][j];
            }
            slopes[i] = (own[WITH_REWARD] - dot(root[i], slopes, i)) / root[i][i];
            explained += slopes[i] * slopes[i];
        }
        double byChance = size * Math.max(0, ofReward[2] - explained) / Math.max(1, ofReward[0] - size - 1);
        if (!(explained > byChance && Double.isFinite(explained))) {
            return new double[size];
        }
        for (int i = size - 1; i >= 0; i--) {
            for (int j = i + 1; j < size; j++) {
                slopes[i] -= root[j][i] * slopes[j];
            }
            slopes[i] /= root[i][i];
        }
        double share = 1 - byChance / explained;
        return Arrays.stream(slopes).map(slope -> share * slope).toArray();
    }

    private static double dot(double[] a, double[] b, int length) {
        double sum = 0;
        for (int i = 0; i < length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }

    /** Adds the terms that go most with the reward on these rows. Each is centred here, so the earlier rows count as lying at its mean. */
    private void addTerms(int[] rows, double[] reward, int most) {
        if (terms.size() >= most) {
            return;
        }
        record Screened(String key, double centre, double scale, double strength) {}
        List<Screened> screened = new ArrayList<>();
        for (String key : keysOn(rows)) {
            IntToDoubleFunction value = termOf(key, new double[0]).value();
            double count = 0;
            double mean = 0;
            double meanReward = 0;
            double squares = 0;
            double product = 0;
            for (int row : rows) {
                double deviation = value.applyAsDouble(row) - mean;
                if (!Double.isNaN(deviation)) {
                    mean += deviation / ++count;
                    meanReward += (reward[row] - meanReward) / count;
                    squares += deviation * deviation * (count - 1) / count;
                    product += deviation * (reward[row] - meanReward);
                }
            }
            if (squares > 0) {
                screened.add(
                        new Screened(key, mean, Math.sqrt(squares / count), Math.abs(product) / Math.sqrt(squares)));
            }
        }
        screened.sort(Comparator.comparingDouble(Screened::strength).reversed());
        for (Screened each : screened.subList(0, Math.min(screened.size(), most - terms.size()))) {
            double[] own = new double[WITH_TERMS + terms.size() + 1];
            own[PLACE] = terms.size();
            own[CENTRE] = each.centre();
            own[SCALE] = each.scale();
            sums.put(each.key(), own);
            terms.add(termOf(each.key(), own));
        }
    }

    /** Returns the keys of the terms that these rows offer and the fit lacks. A key is a kind, a colon, and the feature's name. */
    private SortedSet<String> keysOn(int[] rows) {
        SortedSet<String> keys = new TreeSet<>();
        features.forEach((name, column) -> {
            Map<String, Integer> counts = new HashMap<>();
            for (int row : rows) {
                Value value = column.apply(row);
                counts.merge(
                        !Double.isNaN(value.number())
                                ? "number"
                                : Integer.toString(value.label().hashCode()),
                        1,
                        Integer::sum);
            }
            // A label must have a hundredth of the rows, so an identifier gives no term.
            counts.forEach((kind, count) -> keys.addAll(
                    count < Math.max(2, rows.length / MOST_LABELS)
                            ? List.of()
                            : kind.equals("number")
                                    ? List.of("number:" + name, "root:" + name)
                                    : List.of(kind + ":" + name)));
        });
        keys.removeAll(sums.keySet());
        return keys;
    }

    private Term termOf(String key, double[] own) {
        String kind = key.substring(0, key.indexOf(':'));
        String name = key.substring(kind.length() + 1);
        IntFunction<Value> column = features.getOrDefault(name, row -> Value.MISSING);
        if (kind.equals("number")) {
            return new Term(name, row -> column.apply(row).number(), own);
        } else if (kind.equals("root")) {
            return new Term(name, row -> signedRoot(column.apply(row).number()), own);
        }
        int label = Integer.parseInt(kind);
        return new Term(name, row -> hasLabel(column.apply(row), label) ? 1 : 0, own);
    }

    private static double signedRoot(double number) {
        return Math.copySign(Math.sqrt(Math.abs(number)), number);
    }

    private static boolean hasLabel(Value value, int hash) {
        return Double.isNaN(value.number()) && value.label().hashCode() == hash;
    }
}
