package dev.surety.policy;

import dev.surety.engine.mdp.Space;
import dev.surety.internal.canonical.ExternalPolicy;
import dev.surety.internal.canonical.PolicyDefinition;
import dev.surety.internal.canonical.PolicyKind;
import dev.surety.internal.canonical.PolicyTable;
import dev.surety.internal.canonical.Rules;
import dev.surety.upload.Upload;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.Table;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

@Entity
@Table(name = "policy")
public class StoredPolicy extends Upload {
    @Enumerated(EnumType.STRING)
    private PolicyKind kind;

    @Column(name = "artifact_sha256")
    private @Nullable String artifactSha256;

    protected StoredPolicy() {}

    private StoredPolicy(Upload.Common common, PolicyKind kind, int states, List<String> actionOfRows) {
        super(common, Math.max(1, actionOfRows.size()), states, (int) actionOfRows.stream()
                .filter(action -> !action.isEmpty())
                .distinct()
                .count());
        this.kind = kind;
    }

    static StoredPolicy of(Upload.Common common, PolicyDefinition definition) {
        if (definition instanceof PolicyTable table) {
            Space space = table.policy().space();
            return new StoredPolicy(
                    common,
                    table.kind(),
                    (int) space.actingStates().count(),
                    Arrays.stream(table.policy().takenPairs())
                            .mapToObj(space::actionName)
                            .toList());
        } else if (definition instanceof Rules rules) {
            return new StoredPolicy(
                    common,
                    rules.kind(),
                    0,
                    rules.list().stream()
                            .flatMap(rule -> rule.actions().keySet().stream())
                            .toList());
        }
        StoredPolicy external = new StoredPolicy(common, definition.kind(), 0, List.of());
        external.artifactSha256 = ((ExternalPolicy) definition).artifactSha256();
        return external;
    }

    public PolicyKind kind() {
        return kind;
    }

    /** Returns the digest of an external policy's artifact, or null for any other kind of policy. */
    public @Nullable String artifactSha256() {
        return artifactSha256;
    }
}
