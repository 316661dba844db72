package dev.surety.policy;

import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Space;
import dev.surety.table.CellWriter;
import dev.surety.table.Column;
import dev.surety.table.Hints;
import dev.surety.table.Limits;
import dev.surety.table.Table;
import dev.surety.upload.ProbabilityNormaliser;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;

/** A policy in its canonical form: sorted by state and action, without rows of probability 0. */
public record PolicyTable(Policy policy) implements PolicyDefinition {

    static final Column STATE =
            Column.required("state", "state", "idstate", "idstatefrom", "obs", "observation", "observations");
    static final Column ACTION = Column.required("action", "action", "idaction", "actions", "item_id");
    static final Column PROBABILITY =
            Column.optional("probability", "probability", "prob", "action_prob", "action_probability");
    static final List<Column> COLUMNS = List.of(STATE, ACTION, PROBABILITY);

    /** Reads a file as an upload without parameters would. */
    public static PolicyTable read(InputStream file) {
        try (Table table =
                Table.open(file, COLUMNS, new Hints(Map.of(), null, null, null, null), Limits.NONE, bytes -> {})) {
            return new PolicyTable(PolicyReader.read(table, STATE, List.of()));
        }
    }

    /** Reads canonical bytes. */
    public static Policy load(InputStream canonical) throws IOException {
        Policy policy = PolicyReader.read(Table.canonical(canonical, COLUMNS), STATE, List.of());
        return new Policy(
                policy.space(),
                ProbabilityNormaliser.exact(policy.probability(), policy.space().firstPair()));
    }

    @Override
    public PolicyKind kind() {
        return PolicyKind.TABLE;
    }

    @Override
    public void writeTo(CellWriter out) {
        Space space = policy.space();
        out.header("state", "action", "probability");
        for (int x = 0; x < space.size(); x++) {
            for (int pair = space.from(x); pair < space.to(x); pair++) {
                if (policy.of(pair) > 0) {
                    out.text(space.states().get(x));
                    out.text(space.actionName(pair));
                    out.number(policy.of(pair));
                    out.endRow();
                }
            }
        }
    }
}
