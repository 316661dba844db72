package dev.surety.engine.method;

import dev.surety.engine.uncertainty.Uncertainty;

/** What a request says about proposing a policy. */
public record MethodOptions(Method method, Tuning tuning, Uncertainty uncertainty, double risk) {}
