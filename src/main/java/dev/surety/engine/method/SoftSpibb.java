package dev.surety.engine.method;

import dev.surety.engine.check.Candidate;
import dev.surety.engine.mdp.Space;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Each state may move probability subject to {@code Σ e·|π - π_B| ≤ budget}, with {@code e = sqrt(2·ln(2|X||A|/δ)/n)}
 * (Nadjahi et al. 2019). Mass leaves the worst actions first, each time for the action that gains most for its cost.
 */
final class SoftSpibb extends CountBased {

    @Override
    public Candidate propose(Training training) {
        Space space = training.baseline().space();
        double[] visits = visitsOf(training);
        double level = 2
                * Math.log(2.0
                        * (double) space.actingStates().count()
                        * space.actions().size()
                        / training.risk());
        double[] error = Arrays.stream(visits).map(n -> Math.sqrt(level / n)).toArray();
        return iterate(training, (state, backups, probability) -> {
            int[] seen = IntStream.range(space.from(state), space.to(state))
                    .filter(pair -> visits[pair] > 0)
                    .toArray();
            IntArrays.mergeSort(seen, (a, b) -> Double.compare(backups[a], backups[b]));
            double left = training.tuning().budget();
            for (int i = 0; i < seen.length - 1 && left > 0; i++) {
                int giver = seen[i];
                IntToDoubleFunction rate = pair -> (backups[pair] - backups[giver]) / (error[pair] + error[giver]);
                int taker = Arrays.stream(seen, i + 1, seen.length)
                        .reduce((a, b) -> rate.applyAsDouble(b) > rate.applyAsDouble(a) ? b : a)
                        .orElseThrow();
                double moved = Math.min(probability[giver], left / (error[giver] + error[taker]));
                probability[giver] -= moved;
                probability[taker] += moved;
                left -= moved * (error[giver] + error[taker]);
            }
        });
    }
}
