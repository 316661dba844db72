package dev.surety.engine;

import dev.surety.engine.check.Check;
import dev.surety.engine.method.Method;
import dev.surety.engine.uncertainty.Uncertainty;
import org.jspecify.annotations.Nullable;

/** How to certify. */
public record Settings(
        Method method,
        Check check,
        double confidence,
        double margin,
        @Nullable Double baselineReturn,
        Uncertainty uncertainty,
        double tolerance) {

    public double risk() {
        return 1 - confidence;
    }
}
