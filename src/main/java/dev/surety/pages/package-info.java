/**
 * The pages for people, with one controller for each and the templates in {@code src/main/jte}. Start at
 * {@code CertificatePage} for a result, or at {@code FormPage} for the form. {@code DisplayStatus} takes every status from the gate.
 */
@NullMarked
package dev.surety.pages;

import org.jspecify.annotations.NullMarked;
