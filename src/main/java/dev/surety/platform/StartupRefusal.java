package dev.surety.platform;

import org.springframework.boot.diagnostics.AbstractFailureAnalyzer;
import org.springframework.boot.diagnostics.FailureAnalysis;

/** A reason not to start that the operator can mend. It is printed without a stack trace. */
public final class StartupRefusal extends IllegalStateException {
    private static final long serialVersionUID = 1;

    public StartupRefusal(String message) {
        super(message);
    }

    /** Named in {@code spring.factories}. */
    static final class Analyzer extends AbstractFailureAnalyzer<StartupRefusal> {
        @Override
        protected FailureAnalysis analyze(Throwable failure, StartupRefusal refusal) {
            return new FailureAnalysis(refusal.getMessage(), null, refusal);
        }
    }
}
