/**
 * Reads the JSON that RLlib writes, in which each line is a batch of steps and a column may be packed as a NumPy array
 * in a Python pickle. The pickle is only parsed, and nothing in it is run. Start at {@code RllibRowReader}.
 */
@NullMarked
package dev.surety.internal.format.rllib;

import org.jspecify.annotations.NullMarked;
