package dev.surety.internal.check;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.Assumption;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.LoggerKnowledge;
import dev.surety.engine.order.Ordering;
import dev.surety.engine.order.Question;
import dev.surety.internal.question.Hypothesis;
import dev.surety.internal.question.Premise;
import dev.surety.internal.question.Structure;
import dev.surety.table.Value;
import dev.surety.table.ValueColumn;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Describes a logger whose propensities vary, but which the counts show to be one table within each period, within each
 * value of a feature, or within each of both. The groups are fixed by those columns alone, so they need no plan.
 *
 * @param columns the names of the columns that tell the groups apart
 */
public record CountedLogger(List<String> columns, Restatement refined) {

    /** Returns the first grouping that the counts bear out. It is empty if there is none, or if the logger's table is known anyway. */
    public static Optional<CountedLogger> of(Hypothesis hypothesis, Question question) {
        LoggerKnowledge logger = question.logger();
        if (logger.basis() != LoggerKnowledge.Basis.LEAST || logger.least() > 0) {
            return Optional.empty();
        }
        Map<String, IntFunction<Value>> columns = hypothesis.structure().countedColumns(question.log());
        boolean changes = question.ordering() != Ordering.SHUFFLED;
        return Stream.concat(
                        Stream.of(List.<String>of()),
                        hypothesis.structure().features().keySet().stream()
                                .sorted()
                                .map(List::of))
                .map(feature -> changes
                        ? Stream.concat(Stream.of(Structure.TIME), feature.stream())
                                .toList()
                        : feature)
                .filter(names -> !names.isEmpty())
                .flatMap(names -> LoggerCells.ofValues(
                        names.stream()
                                .map(name -> requireNonNull(columns.get(name)))
                                .toList(),
                        question.log().rows())
                        .refine(question)
                        .map(refined -> new CountedLogger(names, refined))
                        .stream())
                .findFirst();
    }

    /** Returns whether counts with times have two propensities for one state and action where all the features are the same. */
    public static boolean changes(Hypothesis hypothesis) {
        Log log = requireNonNull(hypothesis.problem().log());
        double[] propensity = log.propensity();
        if (log.time() == null || propensity == null || hypothesis.logging().policy() != null) {
            return false;
        }
        Collection<ValueColumn> features = hypothesis.structure().features().values();
        Map<List<Object>, Double> first = new HashMap<>();
        return IntStream.range(0, log.rows())
                .anyMatch(row -> first.computeIfAbsent(
                                List.of(
                                        log.pair()[row],
                                        features.stream()
                                                .map(column -> column.get(row))
                                                .toList()),
                                key -> propensity[row])
                        != propensity[row]);
    }

    public Assumption premise() {
        return Premise.LOGGER_TABLE.statedAs(
                "Among the rows with one value of %s, the logger offered the same actions in a state with the same probabilities every time."
                        .formatted(LoggerCells.inWords(columns.stream())));
    }
}
