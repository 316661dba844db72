package dev.surety.engine.check;

import dev.surety.engine.mdp.Comparison;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.proof.RefittingPlanner;
import dev.surety.engine.solve.Vectors;
import dev.surety.engine.uncertainty.Moves;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Guesses each pair's return as its mean so far, drawn towards its action's by as much as the pairs' spread is only noise. */
final class ShrunkMeans implements RefittingPlanner<double[]> {

    static final String VERSION = "paired/1";

    private final Comparison comparison;
    private final double[] rows;
    private final double[] sums;
    private double squares;

    ShrunkMeans(Comparison comparison) {
        this.comparison = comparison;
        this.rows = new double[comparison.start()];
        this.sums = new double[rows.length];
    }

    @Override
    public double[] refit(Moves batch, double left) {
        for (int pair = 0; pair < rows.length; pair++) {
            for (int i = batch.from(pair); i < batch.from(pair + 1); i++) {
                Moves.Cell cell = batch.cell(i);
                double shift = rows[pair] == 0 ? 0 : cell.mean() - sums[pair] / rows[pair];
                squares += cell.squares() + shift * shift * rows[pair] * cell.rows() / (rows[pair] + cell.rows());
                rows[pair] += cell.rows();
                sums[pair] += cell.rows() * cell.mean();
            }
        }
        double[] usual = actionMeans();
        double pull = pull(usual);
        Range returns = comparison.problem().returnRange();
        int[] action = comparison.space().action();
        return IntStream.range(0, rows.length)
                .mapToDouble(pair -> returns.clip((sums[pair] + pull * usual[action[pair]]) / (rows[pair] + pull)))
                .toArray();
    }

    /**
     * Returns each action's mean. Each counts one more row at the mean of all, which is then the guess for an action
     * that was never logged.
     */
    private double[] actionMeans() {
        int[] action = comparison.space().action();
        double[] count = new double[comparison.space().actions().size()];
        double[] total = new double[count.length];
        for (int pair = 0; pair < rows.length; pair++) {
            count[action[pair]] += rows[pair];
            total[action[pair]] += sums[pair];
        }
        double overall = Vectors.sum(total) / Math.max(1, Vectors.sum(count));
        Arrays.setAll(total, a -> (total[a] + overall) / (count[a] + 1));
        return total;
    }

    /** Returns how many rows the action's mean counts as: the variance within pairs over that between them. */
    private double pull(double[] usual) {
        double all = Vectors.sum(rows);
        double seen = (double) Arrays.stream(rows).filter(n -> n > 0).count();
        double within = squares / Math.max(1, all - seen);
        double between = -seen * within;
        for (int pair = 0; pair < rows.length; pair++) {
            double excess = sums[pair] - rows[pair] * usual[comparison.space().action()[pair]];
            between += rows[pair] == 0 ? 0 : excess * excess / rows[pair];
        }
        return between > 0 && within > 0 ? Math.min(all, within * all / between) : between > 0 ? 1 : 1 + all;
    }
}
