package dev.surety.engine;

import org.jspecify.annotations.Nullable;

/**
 * One thing that a guarantee rests on.
 *
 * @param remedy what to do to be rid of it
 * @param allows the strongest guarantee that can rest on it
 */
public record Assumption(String code, String text, @Nullable String remedy, Guarantee allows) {

    /** One with a remedy is conditional. */
    public Assumption(String code, String text, @Nullable String remedy) {
        this(code, text, remedy, remedy == null ? Guarantee.FINITE_SAMPLE : Guarantee.CONDITIONAL);
    }
}
