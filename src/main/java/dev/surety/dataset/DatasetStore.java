package dev.surety.dataset;

import dev.surety.internal.canonical.CanonicalLog;
import dev.surety.internal.canonical.Extras;
import dev.surety.internal.canonical.LoadedLog;
import dev.surety.internal.ingest.log.CanonicalFingerprint;
import dev.surety.internal.ingest.log.FilePreview;
import dev.surety.internal.ingest.log.LogColumns;
import dev.surety.internal.ingest.log.LogReader;
import dev.surety.internal.ingest.log.LogTable;
import dev.surety.internal.ingest.sketch.RowFingerprint;
import dev.surety.platform.HeapBudget;
import dev.surety.platform.error.GoneException;
import dev.surety.platform.error.TooLargeException;
import dev.surety.table.BadTableException;
import dev.surety.table.Content;
import dev.surety.upload.FileOptions;
import dev.surety.upload.UploadDependencies;
import dev.surety.upload.UploadStore;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.InputStreamSource;
import org.springframework.stereotype.Component;

@Component
public class DatasetStore extends UploadStore<StoredDataset, LoadedLog> {

    /** The second has features, metrics or scores, or propensities beside counts. The third has times beside counts, unknown outcomes or arms. */
    private static final String[] LATER_FORMATS = {"dataset-csv/2", "dataset-csv/3"};

    /** How much of what was stored without a fingerprint one upload reads, which takes about two seconds. */
    private static final int MOST_ROWS_CAUGHT_UP = 2_000_000;

    private static final int MOST_DATASETS_CAUGHT_UP = 20;

    private final DatasetRepository datasets;
    private final SameRows sameRows;
    private final BatchFactsStore batchFacts;
    private final HeapBudget memory;

    DatasetStore(
            DatasetRepository datasets,
            UploadDependencies storage,
            SameRows sameRows,
            BatchFactsStore batchFacts,
            HeapBudget memory) {
        super("dataset", datasets, storage, LATER_FORMATS);
        this.datasets = datasets;
        this.sameRows = sameRows;
        this.batchFacts = batchFacts;
        this.memory = memory;
    }

    public StoredDataset receive(InputStream file, FileOptions options, LogMapping mapping) {
        Map<String, String> parameters = mapping.parameters();
        // PostgreSQL's text cannot hold a NUL.
        String query = StringUtils.stripToNull(StringUtils.replaceChars(mapping.query(), '\0', ' '));
        if (!options.isDry()) {
            sameRows.unknown(MOST_ROWS_CAUGHT_UP, MOST_DATASETS_CAUGHT_UP)
                    .forEach(id -> find(id.toString()).ifPresent(this::catchUp));
        }
        return receive(file, options, mapping.columns(), mapping, table -> {
            LogReader.Read read = LogReader.read(table, mapping.toOptions());
            LogTable.Summary summary = read.log().summary();
            return new Parsed<>(
                    read.log(),
                    common -> new StoredDataset(common, summary, parameters, query, read),
                    (read.shape().filteredByOutcome() ? " filtered" : "") + Objects.toString(mapping.mixedUnits(), ""),
                    stored -> {
                        batchFacts.add(stored.id(), read.forTrials());
                        sameRows.add(stored.sha256(), read.fingerprint());
                        // An earlier release stored these counts without their times, and may have left no fingerprint.
                        read.log()
                                .digestWithoutTimes()
                                .ifPresent(untimed -> sameRows.join(stored.sha256(), List.of(untimed)));
                    });
        });
    }

    /**
     * Previews a file's columns. Nothing is stored. A header that names the action and the reward is found below any
     * titles, and another must come first.
     */
    public FilePreview preview(InputStreamSource file, FileOptions options, @Nullable String header)
            throws IOException {
        LogMapping mapping = LogMapping.of(header == null ? Map.of() : Map.of("header", header));
        try (InputStream in = file.getInputStream()) {
            return look(in, options, LogColumns.ALL, mapping, FilePreview::of);
        } catch (BadTableException e) {
            try (InputStream in = file.getInputStream()) {
                return look(in, options, FilePreview.NONE_REQUIRED, mapping, FilePreview::of);
            }
        }
    }

    /** Returns when the first of these datasets was erased, if any was. */
    public Optional<Instant> firstErasure(List<String> ids) {
        return ids.isEmpty()
                ? Optional.empty()
                : datasets.firstErasure(ids.stream().map(UUID::fromString).toList());
    }

    /**
     * Erases a dataset's content in the caller's transaction. Its fingerprint stays, so that the same rows are still
     * known when they come again.
     */
    void erase(StoredDataset dataset, Erasure erasure) {
        if (sameRows.lacksFingerprint(dataset.sha256()) && dataset.rows() <= MOST_ROWS_CAUGHT_UP) {
            catchUp(dataset);
        }
        eraseContent(dataset);
        batchFacts.erase(dataset.id());
        dataset.erase(erasure);
    }

    /** Gives a fingerprint to a dataset that an earlier release stored. */
    private void catchUp(StoredDataset dataset) {
        try (HeapBudget.Lease lease = memory.lease();
                InputStream canonical = content(dataset)) {
            sameRows.add(
                    dataset.sha256(),
                    CanonicalFingerprint.of(dataset.reading().columns().keySet(), canonical, lease::grow));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (BadTableException | TooLargeException | GoneException | IllegalStateException e) {
            // One that is damaged or too large must not block the team's uploads. It is still known by its digest.
            sameRows.add(dataset.sha256(), new RowFingerprint(new long[0], List.of()));
        }
    }

    /** Covers the log, its copy on a problem's space, and the tally of its moves. */
    @Override
    public long bytesToLoad(StoredDataset dataset) {
        long optional = Stream.of("time", "propensity", "count", Extras.ARM, Extras.ARM_SHARE)
                .filter(dataset::keeps)
                .count();
        return (24 + 8 * optional + 12L * dataset.shape().columns()) * dataset.rows()
                + 100 * dataset.moves()
                + 320L * dataset.states();
    }

    @Override
    protected LoadedLog read(InputStream canonical, StoredDataset dataset) throws IOException {
        return CanonicalLog.loadWhole(canonical, dataset.rows());
    }

    @Override
    protected String formatOf(Content content) {
        return content instanceof LogTable log ? "dataset-csv/" + log.formatVersion() : firstFormat();
    }
}
