package dev.surety.engine.mdp;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What the caller states about the process. Absent parts are derived from the data. */
public record Declarations(
        double discount,
        @Nullable Range rewardRange,
        @Nullable Range returnRange,
        @Nullable Map<String, Double> initialDistribution) {}
