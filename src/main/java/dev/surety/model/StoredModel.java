package dev.surety.model;

import dev.surety.engine.mdp.Model;
import dev.surety.upload.Upload;
import jakarta.persistence.Entity;
import jakarta.persistence.Table;

@Entity
@Table(name = "model")
public class StoredModel extends Upload {

    protected StoredModel() {}

    StoredModel(Upload.Common common, Model model) {
        super(
                common,
                model.reward().length,
                model.space().size(),
                model.space().actions().size());
    }
}
