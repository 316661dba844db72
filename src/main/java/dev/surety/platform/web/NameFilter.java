package dev.surety.platform.web;

import io.swagger.v3.oas.annotations.Parameter;
import jakarta.validation.constraints.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** Narrows a list to what has one name. */
public record NameFilter(
        @Parameter(description = "Only those with exactly this name.")
        @Pattern(regexp = NameFilter.PRINTABLE, message = NameFilter.NOT_PRINTABLE)
        @Nullable
        String name) {

    public static final String PRINTABLE = "^[^\\x00-\\x1F\\x7F]*$";
    public static final String NOT_PRINTABLE = "must not hold control characters";

    /** Returns the name, or null for all. A form sends an empty field for one that was left alone. */
    public @Nullable String wanted() {
        return StringUtils.stripToNull(name);
    }
}
