package dev.surety.engine.method;

import dev.surety.engine.check.Candidate;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.mdp.Side;
import dev.surety.engine.mdp.Space;
import dev.surety.engine.uncertainty.Estimate;
import dev.surety.engine.uncertainty.Rewards;
import dev.surety.engine.uncertainty.UncertainMdp;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/** The optimum of the estimated process, among the actions that have data. It ignores all uncertainty. */
final class Nominal implements Proposer {

    @Override
    public Candidate propose(Training training) {
        Estimate estimate = training.estimate();
        UncertainMdp nominal = estimate.nominal();
        Rewards rewards = nominal.rewards();
        double barred = -2 * (nominal.returns().width() + nominal.returns().magnitude());
        double[] paid = new double[nominal.space().pairs()];
        Space space = nominal.space();
        BitSet informed = new BitSet();
        int[] state = space.stateOfPairs();
        IntStream.range(0, paid.length).filter(estimate::hasData).forEach(pair -> informed.set(state[pair]));
        Arrays.setAll(
                paid,
                pair -> estimate.hasData(pair)
                                || (!informed.get(state[pair])
                                        && training.baseline().of(pair) > 0)
                        ? rewards.low()[pair]
                        : barred);
        Range range = Arrays.equals(paid, rewards.low())
                ? rewards.range()
                : rewards.range().including(barred);
        UncertainMdp known = nominal.paying(
                new Rewards(paid, paid, rewards.perEntry(), range), nominal.returns(), nominal.outside());
        return Candidate.of(training.solver()
                .optimise(known, Side.LOWER, training.baseline())
                .policy());
    }
}
