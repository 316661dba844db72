package dev.surety.dataset;

import dev.surety.upload.ColumnMapping;
import io.swagger.v3.oas.annotations.Parameter;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Which of a file's columns hold a log. An empty value switches a recognised column off. */
public record LogMapping(
        @Parameter(description = "The column that names the episode.", example = "customer") @Nullable
        String episode,

        @Parameter(description = "The column of numbers or dates that orders an episode's rows.", example = "month")
        @Nullable
        String step,

        @Parameter(description = "The column of when each decision was made, by which changes over time are noticed.")
        @Nullable
        String time,

        @Parameter(description = "The state's column, or several separated by commas.") @Nullable
        String state,

        @Parameter(description = "The action's column.") @Nullable
        String action,

        @Parameter(description = "The reward's column.") @Nullable
        String reward,

        @Parameter(description = "The successor's column, or as many as the state has.") @Nullable
        String nextState,

        @Parameter(description = "The flag that the process ended for good.") @Nullable
        String terminal,

        @Parameter(description = "The flag that only the logging stopped.") @Nullable
        String truncated,

        @Parameter(description = "A flag that ends an episode without saying how.") @Nullable
        String done,

        @Parameter(description = "The column of the logger's probability of the action taken.") @Nullable
        String propensity,

        @Parameter(description = "The column of how many transitions a row stands for.") @Nullable
        String count,

        @Parameter(description = "What an episode's last row means, where the flags do not settle it.") @Nullable
        EpisodeEnd episodeEnd,

        @Parameter(description = "Cuts a numeric column of the state into bins, as in age:30,50.") @Nullable
        List<String> bins,

        @Parameter(
                description =
                        "The column of what was randomised, such as the user, in a log of single decisions. A unit's rows become one decision.")
        @Nullable
        String unit,

        @Parameter(description = "How a unit's rewards are combined. SUM by default.") @Nullable
        UnitReward unitReward)
        implements ColumnMapping {}
