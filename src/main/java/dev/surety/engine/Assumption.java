package dev.surety.engine;

import org.jspecify.annotations.Nullable;

/**
 * One thing that a guarantee rests on.
 *
 * @param remedy for a premise that makes the guarantee conditional, what to do to be rid of it
 */
public record Assumption(String code, String text, @Nullable String remedy) {}
