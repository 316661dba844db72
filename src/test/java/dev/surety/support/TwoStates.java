package dev.surety.support;

import dev.surety.engine.mdp.Range;

/** A small process with a stochastic baseline, in which "b" is better in both states. */
public final class TwoStates {

    public static final World WORLD =
            World.of("""
            s,a,s,0.6,0.2
            s,a,t,0.4,0
            s,b,t,0.9,0.3
            s,b,s,0.1,0
            t,a,s,0.5,0.4
            t,a,end,0.5,0
            t,b,t,0.6,1
            t,b,end,0.4,0""", "s,a,0.7\ns,b,0.3\nt,a,0.7\nt,b,0.3", "s", 0.8, new Range(0, 1), 30);

    private TwoStates() {}
}
