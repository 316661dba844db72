package dev.surety.dataset;
import dev.surety.engine.mdp.Log;

/** A stored dataset, in memory. */
public record LoadedLog(Log log, Extras extras) {}
