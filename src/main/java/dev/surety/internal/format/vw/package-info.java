/**
 * Reads the two formats in which Vowpal Wabbit logs contextual bandits. Start at {@code VwRowReader} for its text
 * format, and at {@code DsjsonRowReader} for DSJSON.
 */
@NullMarked
package dev.surety.internal.format.vw;

import org.jspecify.annotations.NullMarked;
