package dev.surety.internal.check;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.surety.engine.Assumption;
import dev.surety.engine.mdp.Labels;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.LoggerKnowledge;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Space;
import dev.surety.engine.order.Question;
import dev.surety.engine.proof.UnsoundPlanException;
import dev.surety.internal.expression.Expression;
import dev.surety.internal.question.Premise;
import dev.surety.internal.question.Structure;
import dev.surety.table.Findings;
import dev.surety.table.FormulaException;
import dev.surety.table.Value;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A logger that is one table within each of a few cells of the features and the time, as when each platform has its own
 * split. PAIRED or STEPWISE then treats each state in each cell as a state, and learns a pair's propensity from the rows before.
 *
 * <p>The cells are part of the plan, so they were chosen on the training part. A row's cell follows from what was known
 * before its action, and never from its own propensity. A row in no cell gets no guess.
 */
public final class LoggerCells {
    public static final int MOST_CELLS = 64;

    /** Limits the memory that the cells can ask for. */
    private static final long MOST_PAIRS = 200_000;

    /** Cells that leave out more of the rows than this do not describe the logger. */
    private static final double MOST_LEFT_OUT = 0.1;

    /** The number of cells, which also stands for a row that lies in none. */
    private final int count;

    private final int[] cellOfRow;

    private LoggerCells(int count, int[] cellOfRow) {
        this.count = count;
        this.cellOfRow = cellOfRow;
    }

    /** Returns a cell for each combination of some columns' values. */
    static LoggerCells ofValues(List<IntFunction<Value>> columns, int rows) {
        Map<List<Value>, Integer> cells = new HashMap<>();
        int[] cellOfRow = IntStream.range(0, rows)
                .map(row -> cells.computeIfAbsent(
                        columns.stream().map(column -> column.apply(row)).toList(), fresh -> cells.size()))
                .toArray();
        return new LoggerCells(cells.size(), cellOfRow);
    }

    /**
     * Assigns each row to a cell.
     *
     * @param conditions one for each cell. A row lies in the first cell whose condition it meets
     */
    LoggerCells(List<String> conditions, Map<String, IntFunction<Value>> columns, int rows) {
        UnsoundPlanException.require(conditions.size() <= MOST_CELLS, "it has too many cells");
        this.count = conditions.size();
        this.cellOfRow = new int[rows];
        Arrays.fill(cellOfRow, conditions.size());
        for (int cell = 0; cell < conditions.size(); cell++) {
            place(cell, conditions.get(cell), columns);
        }
    }

    private void place(int cell, String text, Map<String, IntFunction<Value>> columns) {
        try {
            Expression condition = Expression.parse(text);
            UnsoundPlanException.require(
                    columns.keySet().containsAll(condition.columns()),
                    "a cell may read only the features and the time");
            List<IntFunction<Value>> read = condition.columns().stream()
                    .map(name -> requireNonNull(columns.get(name)))
                    .toList();
            Arrays.setAll(
                    cellOfRow,
                    row -> cellOfRow[row] > cell
                                    && condition.holds(
                                            column -> read.get(column).apply(row))
                            ? cell
                            : cellOfRow[row]);
        } catch (FormulaException e) {
            throw new UnsoundPlanException("a cell cannot be worked out: " + e.getMessage());
        }
    }

    /** Returns the premise that a bound on these cells rests on. */
    public static Assumption premise(List<String> conditions) {
        String read = inWords(conditions.stream().flatMap(cell -> Expression.parse(cell).columns().stream()));
        return Premise.LOGGER_TABLE.statedAs(
                "Within each of %d groups of rows, which are told apart by %s, the logger offered the same actions in a state with the same probabilities every time."
                        .formatted(conditions.size(), read));
    }

    static String inWords(Stream<String> columns) {
        return columns.distinct()
                .sorted()
                .map(name -> name.equals(Structure.TIME)
                        ? "the time"
                        : name.equals(Covariates.STEP) ? "the step" : Findings.quote(name))
                .collect(joining(" and "));
    }

    /** Returns the question on each state in each cell. It is empty unless the log bears out one table for each cell. */
    Optional<Restatement> refine(Question whole) {
        Problem problem = whole.problem();
        Log log = whole.log();
        int cells = count + 1;
        if (log.propensity() == null
                || problem.initial() != null
                || whole.states(Question.Statement.LOGGER_ADAPTED)
                || (long) cells * problem.space().pairs() > MOST_PAIRS
                || Arrays.stream(cellOfRow).filter(cell -> cell == count).count() > MOST_LEFT_OUT * log.rows()) {
            return Optional.empty();
        }
        Restatement refined = onCells(whole);
        return tableOf(refined.question().log()).map(table -> refined.knowing(learned(table)));
    }

    /**
     * Returns the question on each state in each cell for a planner, which is told only the propensities of its own
     * rows' pairs.
     */
    Restatement refineForPlanner(Question seen) {
        Restatement refined = onCells(seen);
        Log log = refined.question().log();
        double[] table = new double[log.space().pairs()];
        IntStream.range(0, log.rows())
                .filter(row -> cellOfRow[row] < count)
                .forEach(row -> table[log.pair()[row]] = requireNonNull(log.propensity())[row]);
        return refined.knowing(learned(table));
    }

    private static LoggerKnowledge learned(double[] table) {
        return new LoggerKnowledge(LoggerKnowledge.Basis.LEARNED, table, 0);
    }

    private Restatement onCells(Question whole) {
        Log log = whole.log();
        int cells = count + 1;
        int[] state = log.space().stateOfPairs();
        int[] parents = IntStream.range(0, cells * whole.problem().end())
                .map(x -> x / cells)
                .toArray();
        return new Restatement(
                whole,
                new Restatement.States(
                        IntStream.range(0, parents.length)
                                .mapToObj(x ->
                                        Labels.join(log.space().states().get(parents[x]), "cell " + (x % cells + 1)))
                                .toList(),
                        parents,
                        row -> cells * state[log.pair()[row]] + cellOfRow[row],
                        x -> x));
    }

    /**
     * Returns the logger's probability of each pair, or empty if a pair has two propensities or a state's add up to
     * more than 1. Such a sum would mean that not every action was on offer every time.
     */
    private Optional<double[]> tableOf(Log log) {
        Space space = log.space();
        double[] propensity = requireNonNull(log.propensity());
        double[] table = new double[space.pairs()];
        for (int row = 0; row < log.rows(); row++) {
            int pair = log.pair()[row];
            if (table[pair] != 0 && table[pair] != propensity[row]) {
                return Optional.empty();
            }
            table[pair] = cellOfRow[row] < count ? propensity[row] : 0;
        }
        return Optional.of(table)
                .filter(own -> space.actingStates()
                        .allMatch(x ->
                                Arrays.stream(own, space.from(x), space.to(x)).sum() <= 1 + LoggerKnowledge.ROUNDING));
    }
}
