package dev.surety.dataset;

import dev.surety.engine.mdp.Log;
import dev.surety.upload.Bins;
import dev.surety.upload.FileOptions;
import dev.surety.upload.UploadDependencies;
import dev.surety.upload.UploadStore;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.stereotype.Component;

@Component
public class DatasetStore extends UploadStore<StoredDataset, Log> {

    /** The warning on a log that shows no episodes at all. */
    public static final String ONE_STEP_WARNING = LogReader.ONE_STEP;

    DatasetStore(DatasetRepository datasets, UploadDependencies storage) {
        super("dataset", datasets, storage);
    }

    public StoredDataset receive(InputStream file, FileOptions options, LogMapping mapping) {
        List<Bins> bins = Bins.parse(mapping.bins());
        return receive(file, options, LogColumns.ALL, mapping, table -> {
            LogTable log = LogReader.read(table, mapping.episodeEnd(), bins, mapping.unitReward());
            LogTable.Summary summary = log.summary();
            return new Parsed<>(log, common -> new StoredDataset(common, summary, bins));
        });
    }

    /** Covers the log, its copy on a problem's space, and the tally of its moves. */
    @Override
    public long bytesToLoad(StoredDataset dataset) {
        long optional = Stream.of("time", "propensity", "count")
                .filter(dataset.reading().firstRows().get(0)::containsKey)
                .count();
        return (24 + 8 * optional) * dataset.rows() + 100 * dataset.moves() + 320L * dataset.states();
    }

    @Override
    protected Log read(InputStream canonical, StoredDataset dataset) throws IOException {
        return CanonicalLog.load(canonical, dataset.rows());
    }
}
