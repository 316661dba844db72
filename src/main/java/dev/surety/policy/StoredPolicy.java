package dev.surety.policy;

import dev.surety.engine.mdp.Policy;
import dev.surety.upload.Upload;
import jakarta.persistence.Entity;
import jakarta.persistence.Table;
import java.util.stream.IntStream;

@Entity
@Table(name = "policy")
public class StoredPolicy extends Upload {

    protected StoredPolicy() {}

    StoredPolicy(Upload.Common common, Policy policy) {
        super(
                common,
                (int) taken(policy).count(),
                (int) policy.space().actingStates().count(),
                (int) taken(policy)
                        .map(pair -> policy.space().action()[pair])
                        .distinct()
                        .count());
    }

    private static IntStream taken(Policy policy) {
        return IntStream.range(0, policy.space().pairs()).filter(pair -> policy.of(pair) > 0);
    }
}
