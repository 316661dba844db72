package dev.surety.model;

import dev.surety.engine.mdp.Labels;
import dev.surety.engine.mdp.Model;
import dev.surety.engine.mdp.Space;
import dev.surety.engine.mdp.Transitions;
import dev.surety.table.CellWriter;
import dev.surety.table.Column;
import dev.surety.table.Content;
import dev.surety.table.Permutations;
import dev.surety.table.Table;
import dev.surety.upload.ProbabilityNormaliser;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;

/** A model in its canonical form: sorted by state, action and successor, with an error column if any pair has one. */
public record ModelTable(Model model) implements Content {

    static final Column STATE = Column.required("state", "state", "idstatefrom");
    static final Column ACTION = Column.required("action", "action", "idaction");
    static final Column NEXT_STATE = Column.required("nextState", "next_state", "idstateto");
    static final Column PROBABILITY = Column.required("probability", "probability", "prob");
    static final Column REWARD = Column.required("reward", "reward");
    static final Column ERROR = Column.optional("error", "error");
    static final List<Column> COLUMNS = List.of(STATE, ACTION, NEXT_STATE, PROBABILITY, REWARD, ERROR);

    /** Reads canonical bytes. */
    public static Model load(InputStream canonical) throws IOException {
        Model model = new ModelReader(Table.canonical(canonical, COLUMNS)).read();
        ProbabilityNormaliser.exact(
                model.transitions().probability(), model.transitions().first());
        return model;
    }

    @Override
    public void writeTo(CellWriter out) {
        Space space = model.space();
        Transitions rows = model.transitions();
        boolean errors = !Arrays.stream(model.error()).allMatch(Double::isNaN);
        out.header(COLUMNS.stream()
                .filter(column -> errors || column.required())
                .map(Column::name)
                .toArray(String[]::new));
        // The states that the service adds to a log's come last in its space, wherever their labels sort.
        int[] states = Permutations.sorted(
                space.size(),
                (a, b) -> Labels.ORDER.compare(
                        space.states().get(a), space.states().get(b)));
        int[] rank = Permutations.inverse(states, space.size());
        for (int x : states) {
            for (int pair = space.from(x); pair < space.to(x); pair++) {
                int from = rows.from(pair);
                for (int i : Permutations.sorted(
                        rows.size(pair),
                        (a, b) -> rank[rows.successor()[from + a]] - rank[rows.successor()[from + b]])) {
                    out.text(space.states().get(x));
                    out.text(space.actionName(pair));
                    out.text(space.states().get(rows.successor()[from + i]));
                    out.number(rows.probability()[from + i]);
                    out.number(model.reward()[from + i]);
                    if (!Double.isNaN(model.error()[pair])) {
                        out.number(model.error()[pair]);
                    } else if (errors) {
                        out.text("");
                    }
                    out.endRow();
                }
            }
        }
    }
}
