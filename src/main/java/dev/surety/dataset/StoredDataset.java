package dev.surety.dataset;

import static java.util.Objects.requireNonNull;

import dev.surety.internal.canonical.Extras;
import dev.surety.internal.ingest.log.LogColumns;
import dev.surety.internal.ingest.log.LogReader;
import dev.surety.internal.ingest.log.LogShape;
import dev.surety.internal.ingest.log.LogTable;
import dev.surety.internal.ingest.log.UploadFinding;
import dev.surety.internal.json.StoredJson;
import dev.surety.platform.error.GoneException;
import dev.surety.upload.ReadingReport;
import dev.surety.upload.Upload;
import jakarta.persistence.Entity;
import jakarta.persistence.Table;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

@Entity
@Table(name = "dataset")
public class StoredDataset extends Upload {

    private long transitions;
    private long episodes;
    private long moves;
    private @Nullable String bins;

    /** The upload's findings are null if the dataset was stored before uploads were searched for any. */
    private @Nullable String findings;

    private @Nullable String parameters;
    private @Nullable String shape;
    private @Nullable String query;
    private @Nullable Instant erasedAt;
    private @Nullable String erasedBy;
    private @Nullable String erasureReason;

    protected StoredDataset() {}

    StoredDataset(
            Upload.Common common,
            LogTable.Summary summary,
            Map<String, String> parameters,
            @Nullable String query,
            LogReader.Read read) {
        super(common, summary.rows(), summary.states(), summary.actions());
        this.transitions = summary.transitions();
        this.episodes = summary.episodes();
        this.findings = StoredFindings.write(read.findings());
        this.parameters = StoredJson.write(parameters);
        this.shape = StoredJson.write(read.shape());
        this.moves = summary.moves();
        this.query = query;
        this.bins = parameters.get("bins");
    }

    public long transitions() {
        return transitions;
    }

    public long episodes() {
        return episodes;
    }

    /** Returns about how many entries the estimated model has. */
    public long moves() {
        return moves;
    }

    public @Nullable String bins() {
        return bins;
    }

    /**
     * Returns the parameters that the dataset was read with. For a dataset from before they were kept, only the bins
     * are known.
     */
    public Map<String, String> parameters() {
        if (parameters == null) {
            return bins == null ? Map.of() : Map.of("bins", bins);
        }
        return StoredJson.readTexts(parameters);
    }

    /** Returns what a parameter came to: as it was given, or else the header that was recognised, or else empty. */
    public String readAs(String parameter) {
        if (parameter.equals("unit") && parameters().containsKey("countedUnit")) {
            return readAs("countedUnit");
        }
        return parameters().getOrDefault(parameter, reading().columns().getOrDefault(parameter, ""));
    }

    /** Returns the SQL that the uploader says gave the rows. */
    public @Nullable String query() {
        return query;
    }

    /** Returns whether the canonical form has this column. */
    public boolean keeps(String column) {
        return reading().firstRows().get(0).containsKey(column);
    }

    /** Returns whether the log says which policy each episode followed. */
    public boolean isRollout() {
        return keeps(Extras.ARM);
    }

    public LogShape shape() {
        return shape == null ? LogShape.PLAIN : StoredJson.read(shape, LogShape.class);
    }

    /**
     * Returns what the columns that the canonical form drops showed against a premise. Each is among the reading's
     * warnings too.
     */
    public List<UploadFinding> findings() {
        return findings == null ? List.of() : StoredFindings.read(findings);
    }

    /**
     * Returns whether the file's structure says that every row is a whole episode. That all rows happen to be terminal
     * does not: the next episode might go on.
     */
    public boolean oneStep() {
        ReadingReport reading = reading();
        // Without those columns, only restarting steps make longer episodes, and only episodeEnd cuts them off.
        return LogColumns.EPISODIC.stream()
                        .noneMatch(column -> reading.columns().containsKey(column.parameter()))
                && episodes == transitions
                && "1".equals(reading.firstRows().get(0).get(LogColumns.TERMINAL.name()));
    }

    public @Nullable Erasure erasure() {
        return erasedAt == null
                ? null
                : new Erasure(requireNonNull(erasureReason), requireNonNull(erasedBy), erasedAt, null);
    }

    @Override
    public void requireRows() {
        if (erasedAt != null) {
            throw new GoneException("The dataset's rows were erased on " + erasedAt + ".");
        }
    }

    /** Forgets the first rows, the warnings and the query, which can quote cells. The names of the columns stay. */
    void erase(Erasure erasure) {
        ReadingReport reading = reading();
        Map<String, String> blank = new LinkedHashMap<>();
        reading.firstRows()
                .get(0)
                .keySet()
                .forEach(column ->
                        blank.put(column, column.equals(LogColumns.TERMINAL.name()) && oneStep() ? "1" : ""));
        replaceReading(new ReadingReport(
                reading.format(), reading.columns(), reading.ignoredColumns(), List.of(blank), List.of(), null));
        query = null;
        erasedAt = erasure.at();
        erasedBy = erasure.by();
        erasureReason = erasure.reason();
    }
}
