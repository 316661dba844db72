package dev.surety.engine.method;

import dev.surety.engine.check.Candidate;
import dev.surety.engine.check.Check;
import dev.surety.engine.mdp.Side;
import dev.surety.engine.uncertainty.Estimate;
import dev.surety.engine.uncertainty.Rewards;
import dev.surety.engine.uncertainty.UncertainMdp;
import dev.surety.engine.uncertainty.UncertainRows;

/**
 * The robust optimum after the error of the baseline's own actions is set to 0 (Petrik, Ghavamzadeh and Chow 2016). An error
 * there moves both policies alike, so it should not count against leaving the baseline. That holds only while the two stay
 * on one path, so this proves nothing, and a check must still bound what it proposes.
 */
final class ApproximateRegret implements Proposer {

    @Override
    public Check defaultCheck() {
        return Check.AUTO;
    }

    @Override
    public Candidate propose(Training training) {
        Estimate estimate = training.estimate();
        UncertainMdp set = estimate.set();
        UncertainRows rows = set.rows();
        double[] radius = rows.radius().clone();
        double[] low = set.rewards().low().clone();
        for (int pair = 0; pair < radius.length; pair++) {
            if (training.baseline().of(pair) > 0 && estimate.hasData(pair)) {
                radius[pair] = 0;
                low[pair] = estimate.nominal().rewards().low()[pair];
            }
        }
        UncertainMdp trusting = new UncertainMdp(
                set.space(),
                set.discount(),
                new UncertainRows(rows.estimate(), radius, rows.divergence(), rows.support()),
                set.start(),
                new Rewards(
                        low,
                        set.rewards().high(),
                        set.rewards().perEntry(),
                        set.rewards().range()),
                set.returns(),
                set.outside());
        return Candidate.of(training.solver()
                .optimise(trusting, Side.LOWER, training.baseline())
                .policy());
    }
}
