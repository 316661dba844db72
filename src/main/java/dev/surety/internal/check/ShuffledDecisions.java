package dev.surety.internal.check;

import dev.surety.engine.mdp.Sample;
import dev.surety.engine.order.Ordering;
import dev.surety.engine.proof.AimedBet;
import dev.surety.engine.proof.Bets;
import dev.surety.engine.proof.DriftProofBound;
import dev.surety.engine.proof.PairedPlan;
import dev.surety.internal.counts.Moments;
import java.util.Arrays;
import java.util.List;

/** Holds single decisions as rows in a shuffled order, so that a prefix of them is a random part. */
record ShuffledDecisions(Sample rows) implements Decisions {

    /** Keeps a draw finite. Lowering one is always sound. */
    private static final double LARGEST = 1e150;

    @Override
    public double countOf(int row) {
        return 1;
    }

    @Override
    public List<Decisions> cut(double share) {
        int cut = (int) (share * rows.size());
        return List.of(new ShuffledDecisions(rows.slice(0, cut)), new ShuffledDecisions(rows.slice(cut, rows.size())));
    }

    @Override
    public double driftProofBound(double[] draws, double floor, Moments known, double risk) {
        return DriftProofBound.lowerBound(raised(draws, floor), floor, Bets.spread(), risk) - floor;
    }

    @Override
    public double aimedBound(double[] draws, double floor, AimedBet bet, Moments known, double risk) {
        return new PairedPlan(floor, 0, Bets.spread(), bet)
                .lowerBound(raised(draws, floor), floor, Ordering.SHUFFLED, risk);
    }

    private static double[] raised(double[] draws, double floor) {
        return Arrays.stream(draws)
                .map(draw -> draw + floor > 0 ? Math.min(LARGEST, draw + floor) : 0)
                .toArray();
    }
}
