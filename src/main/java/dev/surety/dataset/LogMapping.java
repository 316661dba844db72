package dev.surety.dataset;

import static java.util.Objects.requireNonNull;

import dev.surety.internal.ingest.Bins;
import dev.surety.internal.ingest.DerivationParser;
import dev.surety.internal.ingest.log.ArmLabels;
import dev.surety.internal.ingest.log.EpisodeEnd;
import dev.surety.internal.ingest.log.LogColumns;
import dev.surety.internal.ingest.log.LogReader;
import dev.surety.internal.ingest.log.MixedUnits;
import dev.surety.internal.ingest.log.OutcomeWindow;
import dev.surety.internal.ingest.log.UnitReward;
import dev.surety.internal.json.StoredJson;
import dev.surety.internal.message.Message;
import dev.surety.internal.text.NaMeaning;
import dev.surety.platform.error.MalformedRequestException;
import dev.surety.table.Column;
import dev.surety.table.Derivations;
import dev.surety.table.Hints;
import dev.surety.upload.ColumnMapping;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.ArraySchema;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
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

        @Parameter(description = "The state's column, or several separated by commas. Single decisions need none.")
        @Nullable
        String state,

        @Parameter(description = "The action's column.") @Nullable
        String action,

        @Parameter(description = "The reward's column: numbers, or flags such as true and false.") @Nullable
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

        @Parameter(description = "Cuts a numeric column of the state or the action into bins, as in age:30,50.")
        @Nullable
        List<String> bins,

        @Parameter(
                description =
                        "The column of what was randomised, such as the user, in a log of single decisions. A unit's rows become one decision.")
        @Nullable
        String unit,

        @Parameter(description = "How a unit's rewards are combined. SUM by default.") @Nullable
        UnitReward unitReward,

        @Parameter(description = "The columns that were known before the action, separated by commas. Rules read them.")
        @Nullable
        String features,

        @Parameter(description = "The columns of further outcomes, separated by commas.") @Nullable
        String metrics,

        @Parameter(description = "The columns that say what outside policies would have done, separated by commas.")
        @Nullable
        String scores,
        // A list would be split at the commas within an expression, so repeated values arrive joined.
        @Parameter(
                description = "Adds a column, as in profit:8*bought - 0.2. Repeat it for more.",
                array = @ArraySchema(schema = @Schema(type = "string")))
        @Nullable
        String compute,

        @Parameter(description = "Keeps only the rows for which this holds, as in country = 'DE'.") @Nullable
        String where,

        @Parameter(
                description =
                        "In a summary table, in place of the reward: the column of how many of a row's counted decisions paid 1. The others paid 0.")
        @Nullable
        String successes,

        @Parameter(
                description =
                        "What becomes of a unit that saw two actions: it keeps its first, or is left out. Either makes the guarantee CONDITIONAL. By default the file is refused.")
        @Nullable
        MixedUnits mixedUnits,

        @Parameter(
                description =
                        "How long an outcome takes to arrive, as in 14d. Episodes that began too late for theirs to be in are left out, and a unit counts only its rows within this time of its start.")
        @Nullable
        String outcomeWindow,

        @Parameter(description = "Until when outcomes were logged, for outcomeWindow. The log's last time by default.")
        @Nullable
        String observedUntil,

        @Parameter(description = "The names of the columns of a file that has no header, separated by commas.")
        @Nullable
        String header,

        @Parameter(
                description =
                        "What NA means in a column of labels. By default it is a label, unless the column has no other value. Among numbers, flags and dates it is always null.")
        @Nullable
        NaMeaning na,

        @Parameter(
                description =
                        "For a rollout: the column that says which policy each episode followed, candidate or baseline.")
        @Nullable
        String arm,

        @Parameter(
                description = "The arm's two labels, if they are others, with the candidate's first.",
                example = "new,old")
        @Nullable
        String armLabels,

        @Parameter(
                description =
                        "The column of each episode's chance of getting the candidate, where that was raised for later episodes.")
        @Nullable
        String armShare,

        @Parameter(
                description =
                        "The SQL that gave these rows. It is kept as the uploader's word, and never run. A result has no order, so episodes then need their own column, and a step or a time.")
        @Nullable
        String query,

        @Parameter(
                description =
                        "For counts of units: the column, which the file no longer has, whose rows were made one decision each before they were counted. It is the uploader's word.")
        @Nullable
        String countedUnit)
        implements ColumnMapping {

    /** Builds a mapping from parameters as a request spells them. Unknown parameters are ignored. */
    public static LogMapping of(Map<String, String> parameters) {
        Map<String, Object> fields = new HashMap<>(parameters);
        fields.computeIfPresent("bins", (name, bins) -> List.of(bins));
        return StoredJson.read(StoredJson.write(fields), LogMapping.class);
    }

    @Override
    public Derivations derivations() {
        return DerivationParser.parse(compute, where);
    }

    /** Returns the columns that the file is to have. */
    public List<Column> columns() {
        if (StringUtils.isBlank(successes)) {
            return LogColumns.ALL;
        }
        if (StringUtils.isNotBlank(reward)) {
            throw new MalformedRequestException(
                    "successes",
                    Message.of("It stands in place of the reward. Leave out %s.", Message.parameter("reward")));
        }
        return LogColumns.OF_SUMMARY;
    }

    @Override
    public Hints completing(Hints hints) {
        List<String> names = StringUtils.isBlank(header)
                ? List.of()
                : Arrays.stream(requireNonNull(header).split(",", -1))
                        .map(String::strip)
                        .toList();
        return new Hints(
                hints.columns(), hints.encoding(), hints.decimal(), hints.dateOrder(), hints.sheet(), names, na);
    }

    /** Returns the given headers, by parameter. A log without states has no successors either. */
    @Override
    public Map<String, String> headers() {
        Map<String, String> headers = ColumnMapping.super.headers();
        if (state != null && state.isBlank()) {
            headers.putIfAbsent(LogColumns.NEXT_STATE.parameter(), "");
        }
        return headers;
    }

    /** Returns the parameters that were given, with expressions, bins and times in their canonical spelling. */
    public SortedMap<String, String> parameters() {
        SortedMap<String, String> given = new TreeMap<>(ColumnMapping.super.headers());
        // Two exports of one log differ in their queries, and are still read alike.
        given.remove("query");
        Derivations derivations = derivations();
        given.compute(
                "compute", (name, text) -> StringUtils.trimToNull(DerivationParser.spelling(derivations.computed())));
        given.compute("where", (name, text) -> Objects.toString(derivations.filter(), null));
        given.compute("bins", (name, none) -> Bins.spelling(Bins.parse(bins)));
        given.compute("episodeEnd", (name, none) -> Objects.toString(episodeEnd, null));
        given.compute("unitReward", (name, none) -> Objects.toString(unitReward, null));
        given.compute("mixedUnits", (name, none) -> Objects.toString(mixedUnits, null));
        given.compute("na", (name, none) -> Objects.toString(na, null));
        Stream.of("successes", "header", "countedUnit")
                .forEach(parameter -> given.compute(parameter, (name, text) -> StringUtils.stripToNull(text)));
        given.compute(
                "armLabels",
                (name, text) -> StringUtils.isBlank(text) ? null : String.join(",", ArmLabels.parse(text)));
        OutcomeWindow window = OutcomeWindow.parse(outcomeWindow, observedUntil);
        Double until = window == null ? null : window.observedUntil();
        given.compute("outcomeWindow", (name, text) -> window == null ? null : window.spelling());
        given.compute("observedUntil", (name, text) -> window == null || until == null ? null : window.spelling(until));
        return given;
    }

    public LogReader.Options toOptions() {
        return new LogReader.Options(
                state != null,
                count != null,
                episodeEnd,
                unitReward,
                mixedUnits,
                OutcomeWindow.parse(outcomeWindow, observedUntil),
                bins,
                na != NaMeaning.NULL,
                armLabels,
                StringUtils.isNotBlank(query),
                StringUtils.isNotBlank(countedUnit));
    }
}
