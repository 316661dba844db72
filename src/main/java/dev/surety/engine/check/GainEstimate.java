package dev.surety.engine.check;

import java.util.function.DoubleSupplier;

/**
 * Two policies' returns as some rows show them.
 *
 * @param error the noise in their difference. Only advice needs it
 */
public record GainEstimate(double candidate, double baseline, DoubleSupplier error) {

    public double gain() {
        return candidate - baseline;
    }

    public GainEstimate withGain(double gain, DoubleSupplier otherError) {
        double other = baseline + gain;
        // Rounding must not take it below a bound that it was raised to.
        return new GainEstimate(other - baseline < gain ? Math.nextUp(other) : other, baseline, otherError);
    }
}
