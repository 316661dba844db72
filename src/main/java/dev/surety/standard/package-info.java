/**
 * Keeps standards, which are the questions that approvers write down, and says whether a request or a certificate meets
 * one. Start at {@code StandardTerms} and {@code StandardStore}.
 */
@NullMarked
package dev.surety.standard;

import org.jspecify.annotations.NullMarked;
