package dev.surety.internal.ingest.log;

import dev.surety.internal.text.NaMeaning;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a dataset holds beside its decisions. This is stored as JSON, so fields may be added but never changed.
 *
 * @param stateless whether the file had no state, so that all its rows got the same one
 * @param filteredByOutcome whether its filter read something that was not known before the action
 * @param dataUntil the last decision's date, if the file has dates
 * @param naIsLabel whether NA among labels was read as a label. It is absent for a dataset from when NA was always null
 * @param naByColumn what NA meant in each of the file's columns that was read as a value, by which an export reads them alike
 */
public record LogShape(
        List<String> features,
        List<String> metrics,
        List<String> scores,
        boolean stateless,
        boolean filteredByOutcome,
        @Nullable Instant dataUntil,
        @Nullable Boolean naIsLabel,
        @Nullable Map<String, NaMeaning> naByColumn) {
    public static final LogShape PLAIN = new LogShape(List.of(), List.of(), List.of(), false, false, null, null, null);

    public int columns() {
        return features.size() + metrics.size() + scores.size();
    }
}
