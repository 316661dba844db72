/**
 * Holds the checks, one class each. Start at {@link GainCheck}, which states its premises, says what stands in its way,
 * and turns a {@link Proof} into bounds. The mathematics of the released checks stands in {@code engine.proof},
 * {@code engine.scored} and {@code engine.witness}. Verdicts trust this package.
 */
@NullMarked
package dev.surety.internal.check;

import org.jspecify.annotations.NullMarked;
