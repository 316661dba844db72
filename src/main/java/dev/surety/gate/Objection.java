package dev.surety.gate;

import java.util.Optional;
import java.util.function.Supplier;

/**
 * Why an ACCEPT will not do.
 *
 * @param term the gate's term that it fails, or else what came later
 * @param clause follows "The newest ACCEPT" in a sentence
 */
record Objection(String term, String clause) {
    static Optional<Objection> unless(boolean met, String term, Supplier<String> clause) {
        return met ? Optional.empty() : Optional.of(new Objection(term, clause.get()));
    }
}
