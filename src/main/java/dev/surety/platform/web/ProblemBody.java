package dev.surety.platform.web;

import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;

/** An RFC 9457 problem. Spring's own class is described wrongly by springdoc. */
@Schema(name = "Problem", description = "What went wrong, as in RFC 9457.")
public record ProblemBody(
        @Schema(example = "about:blank") String type,
        @Schema(example = "Unprocessable Content") String title,
        @Schema(example = "422") int status,

        @Schema(
                description = "The first error, with its place.",
                example = "Line 3, column reward: \"NaN\" is not a finite number.")
        String detail,

        @Schema(description = "Up to twenty errors.") List<Item> errors) {

    @Schema(
            name = "ProblemError",
            description = "One error, with a pointer for a request or a line and column for a file.")
    public record Item(
            @Schema(example = "\"NaN\" is not a finite number.")
            String detail,

            @Schema(description = "A JSON pointer to the field or parameter.", example = "/discount") @Nullable
            String pointer,

            @Schema(description = "Counted from 1, the header included.", example = "3") @Nullable
            Long line,

            @Schema(description = "The column's header.", example = "reward") @Nullable
            String column) {

        public static Item at(String field, String detail) {
            return new Item(detail, "/" + field, null, null);
        }

        public String sentence() {
            String place = pointer != null
                    ? pointer.substring(1)
                    : line == null ? "" : "Line " + line + (column == null ? "" : ", column " + column);
            return place.isEmpty() ? detail : place + ": " + detail;
        }
    }

    public static ProblemBody of(HttpStatus status, String detail) {
        return of(status, List.of(new Item(detail, null, null, null)));
    }

    public static ProblemBody of(HttpStatus status, List<Item> errors) {
        String more = errors.size() > 1 ? " (" + (errors.size() - 1) + " more in errors.)" : "";
        return new ProblemBody(
                "about:blank",
                status.getReasonPhrase(),
                status.value(),
                errors.get(0).sentence() + more,
                errors);
    }
}
