package dev.surety.internal.policy;

import dev.surety.engine.mdp.Labels;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Space;
import dev.surety.table.Findings;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;

/** A table of each state's actions. */
record TablePolicy(Policy table, Role role) implements RowPolicy {
    @Override
    public boolean readsOnlyState() {
        return true;
    }

    /**
     * Returns the table's row for the present state. A logger's table need not list the states in which it never acted,
     * and gives no action there.
     */
    @Override
    public Branch on(EpisodeSoFar episode) {
        Space space = table.space();
        int x = space.states().numberOf(episode.state());
        Map<String, Double> actions = new HashMap<>();
        if (x != Labels.ABSENT) {
            IntStream.range(space.from(x), space.to(x))
                    .forEach(pair -> actions.put(space.actionName(pair), table.of(pair)));
        }
        if (actions.isEmpty() && role != Role.LOGGER) {
            throw role.refusal(
                    "The %s has no row for state %s. Add one.", role.noun(), Findings.quote(episode.state()));
        }
        return new Branch(x, "", actions);
    }
}
