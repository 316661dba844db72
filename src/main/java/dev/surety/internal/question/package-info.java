/**
 * Represents what a caller asks as a type. Start at {@link Question}. A {@link Study} puts it to a log, and gives one
 * {@link Hypothesis} for the reward and one for each guardrail. Verdicts trust this package.
 */
@NullMarked
package dev.surety.internal.question;

import org.jspecify.annotations.NullMarked;
