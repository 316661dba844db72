/** Sparse decision processes, policies and logs on primitive arrays. */
@NullMarked
package dev.surety.engine.mdp;

import org.jspecify.annotations.NullMarked;
