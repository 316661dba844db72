package dev.surety.platform.web;

import static java.util.Objects.requireNonNullElse;

import dev.surety.platform.Ids;
import dev.surety.platform.error.MalformedRequestException;
import io.swagger.v3.oas.annotations.Parameter;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import java.util.List;
import java.util.UUID;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.data.domain.Limit;

/** Which part of a list is wanted. Ids grow with time, so the last id shown is the cursor. */
public record Paging(
        @Parameter(description = "The nextCursor of the page before.") @Nullable
        String cursor,

        @Parameter(description = "The most items to return: 50 by default. Large ones make a page end early.")
        @Min(1)
        @Max(500)
        @Nullable
        Integer limit) {

    public static final Paging NEWEST = new Paging(null, null);

    public static final int USUAL_LIMIT = 50;

    private static final long FULL_PAGE_BYTES = 1 << 20;

    /** Fetches the newest items before the cursor, and one more to learn whether the list goes on. */
    public <E> Listing<E> fetch(BiFunction<UUID, Limit, List<E>> query, Function<E, UUID> id) {
        UUID before = cursor == null
                ? Ids.LAST
                : Ids.parse(cursor)
                        .orElseThrow(() -> new MalformedRequestException(
                                "cursor", "It must be the nextCursor of an earlier page."));
        int size = requireNonNullElse(limit, USUAL_LIMIT);
        List<E> found = query.apply(before, Limit.of(size + 1));
        return found.size() <= size
                ? new Listing<>(found, null)
                : new Listing<>(
                        found.subList(0, size), id.apply(found.get(size - 1)).toString());
    }

    /**
     * Holds an item's id and size.
     *
     * @param bytes the length of its stored JSON
     */
    public record Sized(UUID id, long bytes) {}

    /** Fetches a page of items whose size a caller chose. The page ends early once they add up to a megabyte. */
    public Listing<UUID> fetchWhatFits(BiFunction<UUID, Limit, List<Sized>> query) {
        Listing<Sized> page = fetch(query, Sized::id);
        long bytes = 0;
        for (int count = 1; count < page.items().size(); count++) {
            bytes += page.items().get(count - 1).bytes();
            if (bytes + page.items().get(count).bytes() > FULL_PAGE_BYTES) {
                return new Listing<>(
                                page.items().subList(0, count),
                                page.items().get(count - 1).id().toString())
                        .map(Sized::id);
            }
        }
        return page.map(Sized::id);
    }
}
