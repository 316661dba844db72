package dev.surety.internal.canonical;

import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Space;
import dev.surety.table.CellWriter;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** A policy in its canonical form: sorted by state and action, without rows of probability 0. */
public record PolicyTable(Policy policy) implements PolicyDefinition {

    static final String HEADER = "state,action,probability";

    /**
     * Reads a policy that must be a table.
     *
     * @throws MalformedTableException if the bytes are not a canonical policy table
     */
    public static Policy load(InputStream canonical) throws IOException {
        return CanonicalPolicy.table(new CanonicalCsv(canonical));
    }

    @Override
    public PolicyKind kind() {
        return PolicyKind.TABLE;
    }

    @Override
    public Optional<String> soleAction() {
        List<String> taken = IntStream.range(0, policy.space().pairs())
                .filter(pair -> policy.of(pair) > 0)
                .mapToObj(policy.space()::actionName)
                .distinct()
                .limit(2)
                .toList();
        return taken.size() == 1 ? Optional.of(taken.get(0)) : Optional.empty();
    }

    @Override
    public void writeTo(CellWriter out) {
        Space space = policy.space();
        out.header(HEADER.split(",", -1));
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
