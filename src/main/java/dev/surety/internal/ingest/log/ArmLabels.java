package dev.surety.internal.ingest.log;

import dev.surety.internal.canonical.Extras;
import dev.surety.internal.message.Message;
import dev.surety.platform.error.MalformedRequestException;
import dev.surety.table.LabelRules;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a file calls the two arms of a rollout. */
public final class ArmLabels {
    private ArmLabels() {}

    /** Returns the candidate's label and then the baseline's, as an upload reads them. */
    public static List<String> parse(@Nullable String given) {
        if (given == null || given.isBlank()) {
            return List.of(Extras.CANDIDATE, Extras.BASELINE);
        }
        List<String> labels = Arrays.stream(given.split(",", -1))
                .map(label -> LabelRules.normalise(label.strip()))
                .toList();
        if (labels.size() != 2 || labels.contains("") || labels.get(0).equals(labels.get(1))) {
            throw new MalformedRequestException(
                    "armLabels", Message.of("It takes two different labels, the candidate's first, as in new,old."));
        }
        return labels;
    }
}
