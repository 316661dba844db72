package dev.surety.gate;

import java.util.Optional;
import java.util.function.Supplier;

/**
 * Why an ACCEPT will not do.
 *
 * @param term the gate's term that it fails, or else what came later
 * @param clause follows "The newest ACCEPT" in a sentence
 */
public record Objection(String term, String clause) {
    /** Returns whether only the gate's default terms stand in the way, which a caller may set otherwise. */
    public boolean isOfDefaultTerms() {
        return term.matches("guarantees|minConfidence|minImprovement");
    }

    static Optional<Objection> unless(boolean met, String term, Supplier<String> clause) {
        return met ? Optional.empty() : Optional.of(new Objection(term, clause.get()));
    }
}
