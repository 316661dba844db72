package dev.surety.engine;

import dev.surety.engine.check.Check;
import dev.surety.engine.check.Logging;
import dev.surety.engine.method.Method;
import dev.surety.engine.method.Tuning;
import dev.surety.engine.uncertainty.Uncertainty;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import org.jspecify.annotations.Nullable;

/** How to certify. */
public record Settings(
        Method method,
        Check check,
        double confidence,
        double margin,
        @Nullable Double baselineReturn,
        Uncertainty uncertainty,
        Logging logging,
        boolean candidateSawData,
        Tuning tuning,
        double tolerance) {

    Settings withMethod(Method other) {
        return new Settings(
                other,
                check,
                confidence,
                margin,
                baselineReturn,
                uncertainty,
                logging,
                candidateSawData,
                tuning,
                tolerance);
    }

    /** In decimal, so that a confidence of 0.95 leaves 0.05 and not a little more. */
    public double risk() {
        return BigDecimal.ONE
                .subtract(new BigDecimal(confidence).round(new MathContext(15, RoundingMode.HALF_EVEN)))
                .max(new BigDecimal("1e-16"))
                .doubleValue();
    }
}
