package dev.surety.internal.question;

import static java.util.Objects.requireNonNull;

import dev.surety.engine.mdp.Log;
import dev.surety.engine.order.EpisodeContent;
import dev.surety.engine.order.RowOrder;
import dev.surety.internal.canonical.ExternalPolicy;
import dev.surety.internal.canonical.Extras;
import dev.surety.internal.canonical.LoadedLog;
import dev.surety.internal.canonical.PolicyDefinition;
import dev.surety.internal.canonical.Rules;
import dev.surety.internal.expression.ComputedColumns;
import dev.surety.internal.message.Field;
import dev.surety.internal.policy.Choices;
import dev.surety.internal.policy.Role;
import dev.surety.internal.policy.Vocabulary;
import dev.surety.table.ValueColumn;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Turns episodes into their decisions, for a question about each row's own reward. One episode's rows depend on each
 * other, so the order is fixed here, and the proof must keep it: by time, or else episode after episode.
 */
final class EachDecision {
    private EachDecision() {}

    /** Returns the log with each row as an episode of its own, in the order of the test. A further feature names its episode. */
    static EvaluatedLog of(EvaluatedLog episodes) {
        Log whole = episodes.log();
        // Episodes are shuffled, since their names may follow their outcomes. Each keeps the order of its steps.
        EpisodeContent content = EpisodeContent.of(whole, whole.time() != null);
        int[] order = requireNonNull(RowOrder.shuffled(whole, content.starts(), content.seed(), whole.time() != null)
                .order());
        ValueColumn episode = new ValueColumn(bytes -> {});
        Arrays.stream(order).forEach(row -> episode.add(whole.starts().previousSetBit(row)));

        EvaluatedLog ordered = episodes.view(episodes.rows().only(order), order);
        Log log = ordered.log();
        int[] ends = new int[order.length];
        Arrays.fill(ends, Log.END);
        BitSet starts = new BitSet();
        starts.set(0, order.length);
        Extras extras = ordered.rows().extras();
        Map<String, ValueColumn> features = new TreeMap<>(extras.features());
        features.put(Structure.EPISODE, episode);
        return ordered.withRows(new LoadedLog(
                new Log(log.space(), log.pair(), ends, log.reward(), starts, log.time(), log.propensity(), null),
                new Extras(features, extras.metrics(), extras.scores(), extras.arm(), extras.armShare())));
    }

    /** Refuses a policy that reads earlier actions or rewards, itself or through a column that was computed at upload. */
    static void admit(
            @Nullable PolicyDefinition policy,
            @Nullable Choices choices,
            Role role,
            Extras extras,
            Map<String, String> parameters) {
        ComputedColumns computed = ComputedColumns.of(parameters);
        List<String> features = List.copyOf(extras.features().keySet());
        Stream<String> read = policy instanceof Rules rules
                ? rules.conditions().stream().flatMap(when -> when.columns().stream())
                : Stream.of(policy instanceof ExternalPolicy model ? model.column() : Vocabulary.STATE);
        Stream<String> columns = read.flatMap(name -> name.equalsIgnoreCase(Vocabulary.STATE)
                ? Stream.concat(
                        Stream.of(name),
                        Arrays.stream(parameters
                                        .getOrDefault(Vocabulary.STATE, "")
                                        .split(",", -1))
                                .map(String::strip)
                                .filter(part -> !part.isEmpty()))
                : Stream.of(name));
        if (choices != null
                && (choices.readsEarlierOutcomes()
                        || columns.anyMatch(name -> computed.remembersOutcomes(name, features)))) {
            throw role.refusal(
                    "The %s reads earlier actions or rewards, so once deployed it would meet other histories than the logged ones. Ask with %s in place of %s.",
                    role.noun(), Field.HORIZON, Field.EACH_DECISION);
        }
    }
}
