/**
 * Implements the small part of SQL in which rules, filters and computed columns are written. Start at
 * {@code Expression}. {@code Tokens} and {@code Parser} turn text into a tree of {@code Node}s, {@code Evaluator} works
 * the tree out for a row, and {@code Printer} gives the canonical spelling of which digests are taken. A verdict on
 * rules trusts this package, so printers for other systems belong in {@code dev.surety.internal.export}.
 */
@NullMarked
package dev.surety.internal.expression;

import org.jspecify.annotations.NullMarked;
