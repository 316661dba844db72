package dev.surety.table;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The columns to add to a file, and the rows to keep.
 *
 * @param computed each may read those before it, and hides a column of the same name
 */
public record Derivations(List<Computed> computed, @Nullable Formula filter) {
    public static final Derivations NONE = new Derivations(List.of(), null);

    public record Computed(String name, Formula formula) {}
}
