package dev.surety.internal.ingest.model;

import dev.surety.engine.mdp.Figures;
import dev.surety.engine.mdp.Labels;
import dev.surety.engine.mdp.Model;
import dev.surety.engine.mdp.Space;
import dev.surety.engine.mdp.Transitions;
import dev.surety.internal.ingest.LabelColumns;
import dev.surety.internal.ingest.ProbabilityNormaliser;
import dev.surety.table.Cells;
import dev.surety.table.Column;
import dev.surety.table.Doubles;
import dev.surety.table.Findings;
import dev.surety.table.Ints;
import dev.surety.table.Permutations;
import dev.surety.table.Table;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.List;

/** Reads and validates a model. */
public final class ModelReader {

    static final Column STATE = Column.required("state", "state", "idstatefrom");
    static final Column ACTION = Column.required("action", "action", "idaction");
    static final Column NEXT_STATE = Column.required("nextState", "next_state", "idstateto");
    static final Column PROBABILITY = Column.required("probability", "probability", "prob");
    static final Column REWARD = Column.required("reward", "reward");
    static final Column ERROR = Column.optional("error", "error");
    public static final List<Column> COLUMNS = List.of(STATE, ACTION, NEXT_STATE, PROBABILITY, REWARD, ERROR);

    private static final int BYTES_PER_ROW = 64;

    private final Table table;
    private final Ints state = new Ints();
    private final Ints action = new Ints();
    private final Ints next = new Ints();
    private final Doubles probability = new Doubles();
    private final Doubles reward = new Doubles();
    private final Doubles error = new Doubles();
    private int[] order = new int[0];

    public ModelReader(Table table) {
        this.table = table;
    }

    public Model read() {
        LabelColumns states = LabelColumns.states(table, STATE, List.of());
        LabelColumns successors = states.successors(NEXT_STATE);
        LabelColumns actions = LabelColumns.actions(table, ACTION);
        int probabilityCell = table.cell(PROBABILITY);
        int rewardCell = table.cell(REWARD);
        int errorCell = table.cell(ERROR);
        Cells current = table.current();
        while (table.next()) {
            table.reserve(BYTES_PER_ROW);
            state.add(states.read());
            action.add(actions.read());
            next.add(successors.read());
            probability.add(ProbabilityNormaliser.read(table, probabilityCell));
            reward.add(current.number(rewardCell));
            double radius = current.isBlank(errorCell) ? Double.NaN : current.number(errorCell);
            if (radius < 0) {
                current.fault(errorCell, "The error " + Figures.full(radius) + " is negative.");
            }
            error.add(radius);
        }
        return assemble(states.settle(state, next), actions.settle(action));
    }

    /** Returns the file's row from which an entry of the model was read. */
    public int rowOf(int entry) {
        return order[entry];
    }

    private Model assemble(Labels states, Labels actions) {
        order = Permutations.grouped(
                state,
                states.size(),
                (a, b) -> Long.compare(Space.key(action.get(a), next.get(a)), Space.key(action.get(b), next.get(b))));
        LongArrayList pairs = new LongArrayList();
        IntArrayList first = new IntArrayList();
        DoubleArrayList errors = new DoubleArrayList();
        for (int i = 0; i < order.length; i++) {
            int row = order[i];
            long pair = Space.key(state.get(row), action.get(row));
            if (i == 0 || pair != pairs.topLong()) {
                pairs.add(pair);
                first.add(i);
                errors.add(error.get(row));
            } else if (next.get(row) == next.get(order[i - 1])) {
                table.fault(
                        row,
                        NEXT_STATE,
                        "Line " + table.lineOf(order[i - 1])
                                + " has the same state, action and next state. List each once.");
            } else if (Double.isNaN(errors.topDouble())) {
                errors.set(errors.size() - 1, error.get(row));
            } else if (!Double.isNaN(error.get(row)) && error.get(row) != errors.topDouble()) {
                table.fault(
                        row,
                        ERROR,
                        "Another row gives this state and action the error " + Figures.full(errors.topDouble())
                                + ". They must agree.");
            }
        }
        first.add(order.length);
        table.findings().requireNoFaults();
        Transitions rows = new Transitions(
                first.toIntArray(),
                Arrays.stream(order).map(next::get).toArray(),
                Arrays.stream(order).mapToDouble(probability::get).toArray());
        new ProbabilityNormaliser(
                        table,
                        PROBABILITY,
                        order,
                        pair -> "Action %s in state %s"
                                .formatted(
                                        Findings.quote(actions.get((int) pairs.getLong(pair))),
                                        Findings.quote(states.get((int) (pairs.getLong(pair) >>> 32)))))
                .normalise(rows.probability(), rows.first());
        return new Model(
                Space.of(states, actions, pairs.toLongArray()),
                rows,
                Arrays.stream(order).mapToDouble(reward::get).toArray(),
                errors.toDoubleArray());
    }
}
