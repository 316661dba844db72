/** Applies policies of every kind to a log's rows, and learns rules from its features. */
@NullMarked
package dev.surety.rules;

import org.jspecify.annotations.NullMarked;
