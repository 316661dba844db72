package dev.surety.model;

import dev.surety.engine.mdp.Model;
import dev.surety.engine.mdp.RewardPlacement;
import dev.surety.upload.Upload;
import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.Table;
import org.jspecify.annotations.Nullable;

@Entity
@Table(name = "model")
public class StoredModel extends Upload {

    @Enumerated(EnumType.STRING)
    private @Nullable RewardPlacement rewards;

    protected StoredModel() {}

    StoredModel(Upload.Common common, Model model, @Nullable RewardPlacement rewards) {
        super(
                common,
                model.reward().length,
                model.space().size(),
                model.space().actions().size());
        this.rewards = rewards;
    }

    /**
     * Returns where the model's rewards lie, or null if the upload did not declare it. The digest does not cover it.
     */
    public @Nullable RewardPlacement rewards() {
        return rewards;
    }
}
