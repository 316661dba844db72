package dev.surety.model;

import dev.surety.engine.mdp.Model;
import dev.surety.upload.FileOptions;
import dev.surety.upload.UploadDependencies;
import dev.surety.upload.UploadStore;
import java.io.IOException;
import java.io.InputStream;
import org.springframework.stereotype.Component;

@Component
public class ModelStore extends UploadStore<StoredModel, Model> {

    ModelStore(ModelRepository models, UploadDependencies storage) {
        super("model", models, storage);
    }

    public StoredModel receive(InputStream file, FileOptions options, ModelMapping mapping) {
        return receive(file, options, ModelTable.COLUMNS, mapping, table -> parsed(new ModelReader(table).read()));
    }

    public StoredModel store(String name, Model model) {
        return store(name, parsed(model));
    }

    @Override
    public long bytesToLoad(StoredModel model) {
        return 64L * model.rows() + 160L * model.states();
    }

    @Override
    protected Model read(InputStream canonical, StoredModel model) throws IOException {
        return ModelTable.load(canonical);
    }

    private static Parsed<StoredModel> parsed(Model model) {
        return new Parsed<>(new ModelTable(model), common -> new StoredModel(common, model));
    }
}
