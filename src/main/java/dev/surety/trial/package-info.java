/**
 * Runs trials, which judge a candidate as batches of data arrive, and serves their routes. Start at
 * {@code TrialController}, and go on to {@code TrialRunner}.
 */
@NullMarked
package dev.surety.trial;

import org.jspecify.annotations.NullMarked;
