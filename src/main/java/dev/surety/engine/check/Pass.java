package dev.surety.engine.check;

import dev.surety.engine.mdp.Sample;

/** One policy's replay. Each run's mean is at most the policy's signed return above the floor, and none is negative. */
interface Pass {

    Forecast forecast();

    double[] runs(Sample test, Draws draws);
}
