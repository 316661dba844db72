package dev.surety.internal.export;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.surety.engine.mdp.Refusal;
import dev.surety.internal.canonical.PolicyDefinition;
import dev.surety.internal.canonical.Rules;
import dev.surety.internal.policy.Role;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A deployment as one SELECT, which adds each row's action and its propensity to a table, and in a rollout its arm. */
public final class SqlExport {
    /** A draw is a hash of 52 bits over this, which a double holds exactly. */
    private static final double HASHES = 0x1p52;

    private static final String INDENT = "    ";

    private final Deployment deployment;
    private final Deployment.Options options;
    private final Dialect dialect;
    private final SqlQuery query;
    private final Translator<SqlValue> translator;
    private final List<String> notes;
    private @Nullable String unit;

    private SqlExport(Deployment deployment, Dialect dialect, String table) {
        this.deployment = deployment;
        this.options = deployment.options();
        this.dialect = dialect;
        this.query = new SqlQuery(dialect, table);
        this.translator =
                new Translator<>(new SqlLanguage(dialect, new Scope()), deployment.columns(), deployment.conditions());
        this.notes = new ArrayList<>(deployment.notes());
    }

    /**
     * Writes the deployment as SQL.
     *
     * @throws Refusal if the SQL would not do what the policy does, or needs a column that nothing names
     */
    public static String of(Deployment deployment, Dialect dialect, String table) {
        return new SqlExport(deployment, dialect, table).write();
    }

    private final class Scope implements SqlScope {
        @Override
        public String column(String name) {
            return SqlQuery.column(name);
        }

        @Override
        public String let(String hint, String expression) {
            return query.define(hint, expression, false);
        }

        /**
         * Applies a window function over an episode's rows, in the order of their steps. A column of text may hold the
         * step's number, so that comes first.
         */
        @Override
        public String over(String function, String frame) {
            String owner = unit("These rules read earlier rows.");
            String step = deployment
                    .step()
                    .orElseThrow(() ->
                            new Refusal("step", "These rules read earlier rows. Name the column that orders them."));
            SqlValue value = translator.column(step);
            String order = Stream.of(
                            value.number(), translator.isComputed(step) ? value.text() : let("order", column(step)))
                    .filter(Objects::nonNull)
                    .collect(joining(", "));
            if (dialect == Dialect.TRINO && key().stream().anyMatch(translator::isComputed)) {
                throw new Refusal(
                        "unit", "In Trino, the unit and the step must be columns of the table, and not computed ones.");
            }
            return query.define(
                    "earlier",
                    "%s OVER (PARTITION BY %s ORDER BY %s)".formatted(function, owner, (order + " " + frame).strip()),
                    true);
        }
    }

    private String write() {
        PolicyDefinition given = deployment.baseline();
        Double share = options.rolloutShare();
        List<Translator.Branch<SqlValue>> own = translator.branches(deployment.policy(), Role.CANDIDATE);

        List<Translator.Branch<SqlValue>> baseline =
                given == null || !deployment.needsBaseline() ? List.of() : translator.branches(given, Role.BASELINE);
        String arm = share == null
                ? null
                : let(
                        "arm",
                        "CASE WHEN %1$s < %2$s THEN 'candidate' WHEN %1$s >= %2$s THEN 'baseline' END"
                                .formatted(draw("arm", false), Dialect.literal(share)));

        String chosen = choice("policy", own);
        if (!baseline.isEmpty()) {
            String ofBaseline = choice("baseline", baseline);
            chosen = let("chosen", byArm(arm, "COALESCE(%s, %s)".formatted(chosen, ofBaseline), ofBaseline));
        }
        String explored = options.explore() == 0
                ? chosen
                : "CASE WHEN %s IS NULL THEN NULL%s ELSE %1$s END".formatted(chosen, explorations());
        String action = let(
                "action", unit == null ? explored : "CASE WHEN %s IS NOT NULL THEN %s END".formatted(unit, explored));

        boolean random = Stream.concat(own.stream(), baseline.stream())
                .anyMatch(branch -> branch.actions().size() > 1);
        String chance = random
                ? chanceOf(action, own, baseline, arm)
                : options.explore() == 0 ? "1" : "CASE WHEN %s = %s THEN 1 ELSE 0 END".formatted(action, chosen);
        Map<String, String> results = new LinkedHashMap<>();
        results.put("policy_action", action);
        results.put(
                "policy_propensity",
                "CASE WHEN %s IS NOT NULL THEN %s END"
                        .formatted(action, withExploring(action, Dialect.asDouble(chance))));
        if (arm != null) {
            results.put("policy_arm", arm);
        }
        String select = query.select(results, key());
        return Words.bounded(header() + select + "\n");
    }

    private String choice(String whose, List<Translator.Branch<SqlValue>> branches) {
        return let(whose, SqlCase.byBranch(branches, actions -> pick(whose, actions), INDENT));
    }

    private String pick(String whose, SortedMap<String, Double> actions) {
        if (actions.size() == 1) {
            return SqlCase.actionOrNull(actions.firstKey());
        }
        StringBuilder sql = new StringBuilder("CASE");
        double below = 0;
        for (Map.Entry<String, Double> action :
                actions.headMap(actions.lastKey()).entrySet()) {
            below += action.getValue();
            sql.append(" WHEN %s < %s THEN %s"
                    .formatted(draw(whose, true), Dialect.literal(below), SqlCase.actionOrNull(action.getKey())));
        }
        return sql + " ELSE " + SqlCase.actionOrNull(actions.lastKey()) + " END";
    }

    private String explorations() {
        List<String> actions = options.actions();
        return IntStream.range(0, actions.size())
                .mapToObj(place -> " WHEN %s < %s THEN %s"
                        .formatted(
                                draw("explore", true),
                                Dialect.literal(options.explore() * (place + 1) / actions.size()),
                                Dialect.literal(actions.get(place))))
                .collect(joining());
    }

    /** Returns the chance of the action that was taken, in the row's arm and before exploring. */
    private String chanceOf(
            String action,
            List<Translator.Branch<SqlValue>> own,
            List<Translator.Branch<SqlValue>> baseline,
            @Nullable String arm) {
        String unknown = Dialect.asDouble("NULL");
        String ofBaseline = baseline.isEmpty()
                ? unknown
                : let(
                        "baseline chance",
                        SqlCase.byBranch(baseline, actions -> chanceAmong(action, actions, unknown), INDENT));
        return byArm(
                arm,
                let(
                        "policy chance",
                        SqlCase.byBranch(own, actions -> chanceAmong(action, actions, ofBaseline), INDENT)),
                ofBaseline);
    }

    private static String chanceAmong(String action, SortedMap<String, Double> actions, String ofBaseline) {
        List<String> terms = new ArrayList<>();
        String named = actions.entrySet().stream()
                .filter(each -> !each.getKey().equals(Rules.AS_BASELINE))
                .map(each -> " WHEN " + Dialect.literal(each.getKey()) + " THEN " + Dialect.literal(each.getValue()))
                .collect(joining());
        if (!named.isEmpty()) {
            terms.add(Dialect.asDouble("CASE " + action + named + " ELSE 0 END"));
        }
        Double deferred = actions.get(Rules.AS_BASELINE);
        if (deferred != null) {
            terms.add(Dialect.literal(deferred) + " * " + ofBaseline);
        }
        return String.join(" + ", terms);
    }

    private String withExploring(String action, String chance) {
        return options.explore() == 0
                ? chance
                : "%s * %s + CASE WHEN %s IN %s THEN %s ELSE 0 END"
                        .formatted(
                                Dialect.literal(1 - options.explore()),
                                chance,
                                action,
                                SqlLanguage.list(options.actions()),
                                Dialect.literal(
                                        options.explore() / options.actions().size()));
    }

    private static String byArm(@Nullable String arm, String ofCandidate, String ofBaseline) {
        return arm == null
                ? ofCandidate
                : "CASE %s WHEN 'candidate' THEN %s ELSE %s END".formatted(arm, ofCandidate, ofBaseline);
    }

    /** Returns a number from 0 up to 1 that follows from the salt, the purpose and the unit, and for a decision also from its step. */
    private String draw(String purpose, boolean forEachStep) {
        String key = Dialect.literal(deployment.salt() + "|" + purpose + "|") + " || "
                + unit("Choices at random come from a hash of the unit.");
        Optional<String> step = forEachStep ? deployment.stepOfDraws() : Optional.empty();
        String sameDraw = "No step is named, so all rows of a unit get the same draw.";
        if (step.isPresent()) {
            key += " || '|' || COALESCE("
                    + translator.labelOf(List.of(step.get())).text() + ", '')";
        } else if (forEachStep && !notes.contains(sameDraw)) {
            notes.add(sameDraw);
        }
        return let(purpose + " draw", Dialect.asDouble(dialect.hash(key)) + " / " + Dialect.literal(HASHES));
    }

    private String unit(String why) {
        if (deployment.unit().isEmpty()) {
            throw new Refusal("unit", why + " Name the column that says whose row it is.");
        }
        unit = requireNonNull(translator.labelOf(deployment.unit()).text());
        return unit;
    }

    private List<String> key() {
        return Stream.concat(deployment.unit().stream(), deployment.step().stream())
                .toList();
    }

    private String let(String hint, String expression) {
        return query.define(hint, expression, false);
    }

    /**
     * Returns the comment lines that open the SQL. A note may quote a user's text, in which a line break would end the
     * comment.
     */
    private String header() {
        return Stream.of(
                        deployment.digests().entrySet().stream()
                                .map(digest -> digest.getKey() + " sha256:" + digest.getValue()),
                        Stream.of("Made by Surety for " + dialect.name().toLowerCase(Locale.ROOT)
                                + ". Log policy_action and policy_propensity with each decision."),
                        notes.stream())
                .flatMap(lines -> lines)
                .map(line -> "-- " + line.replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]", " ") + "\n")
                .collect(joining());
    }
}
