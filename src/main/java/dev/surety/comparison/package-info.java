/**
 * Compares several candidates with one baseline, at one risk in all. Each candidate gets an ordinary certification.
 * Start at {@code ComparisonController}.
 */
@NullMarked
package dev.surety.comparison;

import org.jspecify.annotations.NullMarked;
