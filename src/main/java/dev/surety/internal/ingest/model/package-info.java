/**
 * Reads an uploaded model, which has a row for each state, action and next state, and checks that its rewards depend
 * only on what the uploader declared. Start at {@code ModelReader}.
 */
@NullMarked
package dev.surety.internal.ingest.model;

import org.jspecify.annotations.NullMarked;
