/**
 * Learns readable rules from features. Verdicts do not trust this package: what it learns is checked on other rows.
 * Start at {@code RuleLearner} for single decisions, and at {@code EpisodeRuleLearner} for episodes.
 */
@NullMarked
package dev.surety.internal.learn;

import org.jspecify.annotations.NullMarked;
