package dev.surety.platform.web;

import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

@Schema(description = "One page of a list, newest first.")
public record Listing<T>(
        List<T> items,

        @Schema(description = "Absent on the last page.") @Nullable
        String nextCursor) {

    public <R> Listing<R> map(Function<T, R> view) {
        return new Listing<>(items.stream().map(view).toList(), nextCursor);
    }
}
