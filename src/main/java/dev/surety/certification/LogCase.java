package dev.surety.certification;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.surety.dataset.LoadedLog;
import dev.surety.engine.Framing;
import dev.surety.engine.Provenance;
import dev.surety.engine.Settings;
import dev.surety.engine.check.Check;
import dev.surety.engine.check.Logging;
import dev.surety.engine.mdp.Declarations;
import dev.surety.engine.mdp.LoggerKnowledge;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.Progress;
import dev.surety.engine.mdp.Refusal;
import dev.surety.engine.method.Method;
import dev.surety.engine.order.CountedRows;
import dev.surety.policy.PolicyDefinition;
import dev.surety.policy.PolicyTable;
import dev.surety.policy.Rules;
import dev.surety.rules.FittingSplit;
import dev.surety.rules.Policies;
import dev.surety.rules.RuleLearner;
import dev.surety.rules.Tabulated;
import dev.surety.rules.Tabulator;
import dev.surety.rules.Vocabulary;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The one way from a request, its log and its policies to a problem, so that the service and verification cannot differ. */
record LogCase(CertificationRequest request, LoadedLog rows, Policies policies, LogFacts facts) {
    private static final int USUAL_RULES = 8;

    /** Whether the service is to learn the candidate from features. */
    boolean learns() {
        boolean weighs =
                List.of(Check.AUTO, Check.PAIRED, Check.IMPORTANCE_SAMPLING).contains(requireNonNull(request.check()));
        boolean suited = request.candidatePolicyId() == null
                && rows.log().isOneStep()
                && !rows.extras().features().isEmpty();
        if (request.method() == Method.LEARNED_RULES && suited && !(weighs && knowsPropensities())) {
            throw new Refusal(
                    weighs ? "method" : "check",
                    weighs
                            ? "LEARNED_RULES needs a propensity column, loggingPolicyId, evenSplit, or loggedByBaseline: true."
                            : "Learned rules read features, so only PAIRED and IMPORTANCE_SAMPLING can check them.");
        }
        boolean asked = request.method() == Method.LEARNED_RULES
                || (request.method() == Method.AUTO
                        && !facts.baselineFromLog()
                        && rows.log().transitions() <= Math.max(rows.log().rows(), CountedRows.MOST_ROWS));
        return asked && suited && weighs && knowsPropensities();
    }

    /** For a request that {@link #learns}, this is only good for finding what is wrong with it. */
    Posed pose() {
        return learns()
                ? pose(rows, Rules.always(rows.log().space().actions().get(0)), 0.5)
                : pose(rows, policies.candidate(), 1);
    }

    PolicyDefinition learn(Progress progress) {
        LoadedLog fitting = split().fitting();
        Tabulator known =
                new Tabulator(fitting.log(), vocabulary(fitting), new Policies(policies.baseline(), null, logger()));
        double[] ofBaseline = known.ofBaseline();
        double[] propensity = logger() != null
                ? known.ofLogger()
                : requireNonNullElse(fitting.log().propensity(), ofBaseline);
        Rules learned = new RuleLearner(fitting, propensity, ofBaseline, progress)
                .learn(fitting.log().reward(), requireNonNullElse(request.maxRules(), USUAL_RULES));
        return learned.over(policies.baseline());
    }

    /** On the rows that {@link #learn} has not read. */
    Posed poseLearned(PolicyDefinition candidate) {
        FittingSplit split = split();
        return pose(split.test(), candidate, split.testShare());
    }

    private FittingSplit split() {
        return FittingSplit.of(rows, Boolean.TRUE.equals(request.loggerAdapted()));
    }

    private Posed pose(LoadedLog tested, @Nullable PolicyDefinition candidate, double testShare) {
        if (facts.singleDecisions() && !tested.log().isOneStep()) {
            throw new IllegalArgumentException("The log is said to hold single decisions, and has longer episodes.");
        }
        Declarations declared =
                facts.singleDecisions() ? request.toDeclarations().forSingleDecisions() : request.toDeclarations();
        Policies all = new Policies(policies.baseline(), candidate, logger());
        Tabulated tables =
                new Tabulation(tested, all, facts, Boolean.TRUE.equals(request.loggedByBaseline())).of(declared);
        Settings settings = request.toSettings(tables.logger());
        if (Policies.isScored(all.baseline()) || Policies.isScored(candidate)) {
            boolean byTable = settings.logging().byBaseline() && !Policies.isScored(all.baseline());
            settings =
                    settings.withLogging(new Logging(byTable, settings.logging().adapted(), tables.logger(), null));
        }
        int rivals = testShare == 1 && settings.candidateSawData() ? rivals(candidate) : 0;
        if ((testShare < 1 || rivals > 0) && (settings.method() == Method.AUTO || testShare < 1)) {
            settings = settings.forUnseenCandidate();
        }
        Framing.States states = testShare < 1 ? Framing.States.GROUPS : tables.states();
        Framing framing = new Framing(
                states,
                rivals,
                testShare,
                candidate != null && !(candidate instanceof PolicyTable && testShare == 1),
                FramingPremises.of(request, facts, all, rows.extras()),
                tables.scores());
        List<String> warnings = Stream.of(facts.warnings(), tables.warnings(), unusedFeatures(candidate))
                .flatMap(List::stream)
                .toList();
        return new Posed(
                Problem.of(tables.log(), tables.baseline(), tables.candidate(), declared),
                settings,
                new Provenance(
                        facts.digest(),
                        facts.baselineFromLog(),
                        facts.parameters().get("bins"),
                        facts.singleDecisions(),
                        facts.findings(),
                        warnings,
                        framing));
    }

    /** One action for everyone could only have been picked from the log's arms. */
    private int rivals(@Nullable PolicyDefinition candidate) {
        if (!(candidate instanceof Rules rules) || rules.soleAction().isEmpty()) {
            return 0;
        }
        Set<String> arms = new HashSet<>(rows.log().space().actions().names());
        arms.add(rules.soleAction().orElseThrow());
        if (policies.baseline() instanceof Rules baseline) {
            baseline.soleAction().ifPresent(arms::remove);
        }
        return Math.max(1, arms.size());
    }

    private @Nullable PolicyDefinition logger() {
        if (!Boolean.TRUE.equals(request.evenSplit())) {
            return policies.logger();
        }
        if (policies.logger() != null
                || Boolean.TRUE.equals(request.loggedByBaseline())
                || Boolean.TRUE.equals(request.loggerAdapted())
                || request.minPropensity() != null) {
            throw new Refusal(
                    "evenSplit",
                    "It says all about the logger. Leave out loggingPolicyId, loggedByBaseline, loggerAdapted and minPropensity.");
        }
        List<String> arms = rows.log().space().actions().names();
        double[] propensity = rows.log().propensity();
        if (propensity != null
                && Arrays.stream(propensity)
                        .anyMatch(logged -> Math.abs(logged * arms.size() - 1) > LoggerKnowledge.ROUNDING)) {
            throw new Refusal(
                    "evenSplit",
                    "The log's propensities are not those of an even split of its %d actions. Leave it out."
                            .formatted(arms.size()));
        }
        return Rules.evenly(arms);
    }

    private boolean knowsPropensities() {
        return rows.log().propensity() != null || logger() != null || Boolean.TRUE.equals(request.loggedByBaseline());
    }

    private List<String> unusedFeatures(@Nullable PolicyDefinition candidate) {
        return candidate != null || rows.extras().features().isEmpty()
                ? List.of()
                : List.of(
                        "The proposal does not read the features. Rules are learned only from single decisions whose propensities are known, by the methods AUTO and LEARNED_RULES.");
    }

    private Vocabulary vocabulary(LoadedLog some) {
        return new Vocabulary(some.extras(), facts.parameters());
    }
}
