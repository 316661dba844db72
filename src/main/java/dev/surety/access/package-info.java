/**
 * Decides who may call and as which team, and records what they did. Start at {@code Authenticator}, which turns a
 * credential into a {@code Caller}.
 */
@NullMarked
package dev.surety.access;

import org.jspecify.annotations.NullMarked;
