package dev.surety.policy;

import dev.surety.upload.ColumnMapping;
import io.swagger.v3.oas.annotations.Parameter;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Which of a file's columns hold a policy. */
public record PolicyMapping(
        @Parameter(description = "The state's column, or several separated by commas.") @Nullable
        String state,

        @Parameter(description = "The action's column.") @Nullable
        String action,

        @Parameter(description = "The probability's column. Without one, each state has one action.") @Nullable
        String probability,

        @Parameter(description = "Cuts a numeric column of the state into bins, as in age:30,50.") @Nullable
        List<String> bins,

        @Parameter(description = "The column of the rules' conditions.") @Nullable
        String when)
        implements ColumnMapping {}
