package dev.surety.internal.check;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Range;
import dev.surety.engine.mdp.Side;
import dev.surety.engine.proof.Bets;
import dev.surety.engine.proof.DriftProofBound;
import dev.surety.engine.proof.ProvenBounds;
import dev.surety.engine.running.RewardBounds;
import dev.surety.internal.question.Arms;
import java.util.Arrays;

/**
 * Bounds each policy's own return in a rollout, from whole episodes. The gain needs only what follows the first step at
 * which the policies differ, but a return, and a margin that is a share of one, need all of it.
 *
 * <p>An episode gives {@code 1[its arm]/μ·(G - lo)}, with a cut-off return G completed at its lowest. That is at least
 * 0, and its mean is at most the policy's return less lo. An upper bound is the mirror image.
 *
 * <p>Here μ is the probability of the episode's arm, and lo the lowest possible return. See "Rollouts" in
 * docs/methods.md.
 */
record ArmReturns(Arms arms, Log decisions) {

    /**
     * Returns the given bound on the gain, with a lower bound on the candidate's return and an upper bound on the
     * baseline's.
     */
    GainCheck.Proven beside(double gain, CheckInput.Risks risks) {
        return new GainCheck.Proven(
                new ProvenBounds(gain, of(true, Side.LOWER, risks.gain()), of(false, Side.UPPER, risks.gain())),
                side -> of(false, side, risks.margin()));
    }

    private double of(boolean candidate, Side side, double risk) {
        Range range = side.signed(arms.episodes().returnRange());
        RewardBounds returns = arms.returns();
        double[] propensity = requireNonNull(decisions.propensity());
        double[] draws = new double[decisions.rows()];
        Arrays.setAll(
                draws,
                row -> arms.candidate().get(row) != candidate
                        ? 0
                        : (range.clip(side.sign()
                                                * (returns.earlier()[row]
                                                        + (side == Side.LOWER ? returns.low() : returns.high())[row]))
                                        - range.min())
                                / propensity[row]);
        return side.sign()
                * range.clip(range.min() + DriftProofBound.lowerBound(draws, range.width() / 2, Bets.spread(), risk));
    }
}
