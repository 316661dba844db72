package dev.surety.engine.solve;

import dev.surety.engine.mdp.Policy;

/** An optimal policy, and values that bound its own on the side asked for. */
public record Solution(Policy policy, double[] values) {}
