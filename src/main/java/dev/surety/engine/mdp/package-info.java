/**
 * Represents sparse decision processes, policies and logs on primitive arrays. Start at {@code Problem}, which joins a
 * log or a model with its policies.
 */
@NullMarked
package dev.surety.engine.mdp;

import org.jspecify.annotations.NullMarked;
