/**
 * Confirms every worst-case bound with a plain checker that shares no code with the solver. Start at
 * {@code WorstCaseProof}. {@code WitnessChecker} has the argument.
 */
@NullMarked
package dev.surety.engine.witness;

import org.jspecify.annotations.NullMarked;
