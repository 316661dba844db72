/**
 * Builds sentences for people, in which the things that a caller can set are data. REST, the command line and the form
 * each put those in their own words. Start at {@code Message}. Like everything under {@code dev.surety.internal}, this
 * package is promised to nobody.
 */
@NullMarked
package dev.surety.internal.message;

import org.jspecify.annotations.NullMarked;
