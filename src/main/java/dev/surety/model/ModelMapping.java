package dev.surety.model;

import dev.surety.engine.mdp.RewardPlacement;
import dev.surety.upload.ColumnMapping;
import io.swagger.v3.oas.annotations.Parameter;
import org.jspecify.annotations.Nullable;

/** Which of a file's columns hold a model. */
public record ModelMapping(
        @Parameter(description = "The state's column, or several separated by commas.") @Nullable
        String state,

        @Parameter(description = "The action's column.") @Nullable
        String action,

        @Parameter(description = "The successor's column, or as many as the state has.") @Nullable
        String nextState,

        @Parameter(description = "The probability's column.") @Nullable
        String probability,

        @Parameter(description = "The reward's column.") @Nullable
        String reward,

        @Parameter(description = "The column of each state and action's L1 error.") @Nullable
        String error,

        @Parameter(
                description =
                        "Whether a reward belongs to the state and action, or to the move. It is guessed if it is left out.")
        @Nullable
        RewardPlacement rewards)
        implements ColumnMapping {}
