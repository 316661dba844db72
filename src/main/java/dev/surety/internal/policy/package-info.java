/**
 * Evaluates policies on a log. Start at {@link RowPolicy}, which gives a policy's probabilities for one row.
 * {@link Choices} holds them for every row, so that no row is evaluated twice. Verdicts trust this package.
 */
@NullMarked
package dev.surety.internal.policy;

import org.jspecify.annotations.NullMarked;
