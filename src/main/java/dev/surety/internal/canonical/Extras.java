package dev.surety.internal.canonical;

import dev.surety.table.ValueColumn;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A stored log's features, metrics and scores, by name in rising order, and a rollout's arms. Their rows are the log's.
 *
 * @param arm 1 on every row of an episode that follows the candidate, and 0 for the baseline
 * @param armShare on every row, the chance that its episode had of following the candidate
 */
public record Extras(
        Map<String, ValueColumn> features,
        Map<String, ValueColumn> metrics,
        Map<String, ValueColumn> scores,
        @Nullable ValueColumn arm,
        @Nullable ValueColumn armShare) {
    // The canonical headers of a rollout's columns, and the labels of its arms.
    public static final String ARM = "rollout:arm";
    public static final String ARM_SHARE = "rollout:share";
    public static final String CANDIDATE = "candidate";
    public static final String BASELINE = "baseline";

    public static final Extras NONE = new Extras(Map.of(), Map.of(), Map.of());

    /** Creates the further columns of a log that is no rollout. */
    public Extras(
            Map<String, ValueColumn> features, Map<String, ValueColumn> metrics, Map<String, ValueColumn> scores) {
        this(features, metrics, scores, null, null);
    }

    Extras at(int[] rows) {
        UnaryOperator<Map<String, ValueColumn>> pick = columns -> {
            Map<String, ValueColumn> picked = new LinkedHashMap<>();
            columns.forEach((name, column) -> picked.put(name, column.at(rows)));
            return picked;
        };
        return new Extras(
                pick.apply(features),
                pick.apply(metrics),
                pick.apply(scores),
                arm == null ? null : arm.at(rows),
                armShare == null ? null : armShare.at(rows));
    }
}
