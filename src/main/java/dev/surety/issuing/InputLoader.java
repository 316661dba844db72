package dev.surety.issuing;

import static java.util.Objects.requireNonNull;

import dev.surety.certification.Questions;
import dev.surety.dataset.DatasetStore;
import dev.surety.dataset.LoggedPolicies;
import dev.surety.dataset.StoredDataset;
import dev.surety.engine.advice.DeclarationWarnings;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Model;
import dev.surety.engine.mdp.Progress;
import dev.surety.engine.mdp.Refusal;
import dev.surety.engine.mdp.Space;
import dev.surety.internal.canonical.LoadedLog;
import dev.surety.internal.canonical.PolicyDefinition;
import dev.surety.internal.canonical.PolicyTable;
import dev.surety.internal.canonical.Rules;
import dev.surety.internal.expression.Expression;
import dev.surety.internal.message.Field;
import dev.surety.internal.message.Message;
import dev.surety.internal.policy.Role;
import dev.surety.internal.question.Hypothesis;
import dev.surety.internal.question.LogFacts;
import dev.surety.internal.question.LogFacts.Trait;
import dev.surety.internal.question.Logger;
import dev.surety.internal.question.Policies;
import dev.surety.internal.question.Question;
import dev.surety.internal.question.Study;
import dev.surety.internal.question.TableBuilder;
import dev.surety.internal.search.QuestionSearch;
import dev.surety.model.ModelStore;
import dev.surety.model.StoredModel;
import dev.surety.policy.PolicyStore;
import dev.surety.policy.StoredPolicy;
import dev.surety.table.Value;
import java.lang.ref.SoftReference;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Loads a request's uploads, and puts its question to them. The caller holds the memory. */
@Component
public class InputLoader {
    /** A request's own thread evaluates at most about so many conditions, which takes a fraction of a second. */
    private static final long MOST_WORK_AT_ONCE = 10_000_000;

    /** Setting up a guardrail's test costs about as much for each row as so many conditions do. */
    private static final int WORK_OF_A_GUARDRAIL = 25;

    private final DatasetStore datasets;
    private final ModelStore models;
    private final PolicyStore policies;
    private final LoggedPolicies loggedPolicies;

    InputLoader(DatasetStore datasets, ModelStore models, PolicyStore policies, LoggedPolicies loggedPolicies) {
        this.datasets = datasets;
        this.models = models;
        this.policies = policies;
        this.loggedPolicies = loggedPolicies;
    }

    /** A request on a dataset, with its tables in memory. No policy has been evaluated yet. */
    public record LoadedInputs(Question question, Policies policies, LoadedLog rows, LogFacts facts) {
        /** Returns how many conditions the policies may evaluate on one row. */
        public long conditions() {
            return (long) conditionsOf(policies.baseline())
                    + conditionsOf(policies.candidate())
                    + (question.logger() instanceof Logger.Known known ? conditionsOf(known.policy()) : 0);
        }
    }

    /** Returns the search that answers the request, or refuses whatever can be found wrong without solving. */
    QuestionSearch search(CertificationInputs inputs, Progress progress) {
        return inputs.data() instanceof StoredModel model ? search(inputs, model) : search(load(inputs), progress);
    }

    /**
     * Does the same on a request's own thread. Where evaluating the policies would take long, that is left to the job:
     * only the names that they read are checked, and the result is empty.
     */
    Optional<QuestionSearch> searchIfQuick(CertificationInputs inputs) {
        return inputs.data() instanceof StoredModel model
                ? Optional.of(search(inputs, model))
                : searchIfQuick(load(inputs), MOST_WORK_AT_ONCE);
    }

    /** Does the same for the candidates of a comparison, whose log is read once. One lease covers one search, so each is held softly. */
    List<SoftReference<QuestionSearch>> searchesIfQuick(List<CertificationInputs> candidates) {
        LoadedLog rows = datasets.load((StoredDataset) candidates.get(0).data());
        return candidates.stream()
                .map(inputs -> new SoftReference<>(
                        searchIfQuick(load(inputs, () -> rows), MOST_WORK_AT_ONCE / candidates.size())
                                .orElse(null)))
                .toList();
    }

    private static Optional<QuestionSearch> searchIfQuick(LoadedInputs loaded, long mostWork) {
        long perRow =
                WORK_OF_A_GUARDRAIL * (long) loaded.question().guardrails().size() + loaded.conditions();
        if (perRow * loaded.rows().log().rows() <= mostWork) {
            return Optional.of(search(loaded, Progress.NONE));
        }
        Study.admit(loaded.question(), loaded.policies(), loaded.rows(), loaded.facts());
        return Optional.empty();
    }

    /** Loads a request on a dataset. */
    public LoadedInputs load(CertificationInputs inputs) {
        return load(inputs, () -> datasets.load((StoredDataset) inputs.data()));
    }

    private LoadedInputs load(CertificationInputs inputs, Supplier<LoadedLog> log) {
        Policies compared = policiesOf(inputs);
        PolicyDefinition logger = loggerOf(inputs);
        StoredDataset dataset = (StoredDataset) inputs.data();
        Question question = Questions.of(inputs.request(), compared, logger, dataset.isRollout())
                .withFamily(inputs.family());
        LoadedLog rows = log.get();
        UnitSums.requireWithinRanges(dataset, question, rows);
        if (logger != null && isFromLog(dataset, rows, requireNonNull(inputs.logger()), logger)) {
            throw new Refusal(
                    Field.LOGGING_POLICY,
                    "This policy is the log's own action frequencies, which are not its propensities. Give the logger's real table, or leave it out.");
        }
        boolean naIsLabel = Boolean.TRUE.equals(dataset.shape().naIsLabel());
        if (!naIsLabel) {
            requireNoTestOfNa(question, compared, logger);
        }
        Set<Trait> traits = EnumSet.noneOf(Trait.class);
        Map.of(
                        Trait.NA_IS_A_STATE,
                        naIsLabel && hasLabelledStates(rows.log()),
                        Trait.SINGLE_DECISIONS,
                        dataset.oneStep(),
                        Trait.STATELESS,
                        dataset.shape().stateless(),
                        Trait.FILTERED_BY_OUTCOME,
                        dataset.shape().filteredByOutcome(),
                        Trait.BASELINE_FROM_LOG,
                        isFromLog(dataset, rows, inputs.baseline(), compared.baseline()))
                .forEach((trait, holds) -> traits.addAll(holds ? Set.of(trait) : Set.of()));
        LogFacts facts =
                new LogFacts(dataset.sha256(), traits, dataset.parameters(), List.of(), uploadWarnings(inputs));
        return new LoadedInputs(
                question,
                compared,
                rows,
                facts.withFindings(CountingFindings.of(dataset.findings(), question, compared, rows, facts)));
    }

    /**
     * Returns whether the log's states are labels, and not numbers. Among states that are numbers, NA stays null. A log
     * whose only state is NA has no numbers.
     */
    private static boolean hasLabelledStates(Log log) {
        List<Value> others = log.space().states().names().stream()
                .map(Value::ofLabel)
                .filter(state -> !state.isMissing())
                .toList();
        return others.isEmpty() || others.stream().anyMatch(state -> Double.isNaN(state.amount()));
    }

    /**
     * Refuses a condition that names the label 'NA' on a log that was read with NA as null. Such a condition would hold
     * on none of this log's rows, and yet on those rows once it is deployed.
     */
    private static void requireNoTestOfNa(Question question, Policies compared, @Nullable PolicyDefinition logger) {
        Stream<String> ofRules = Stream.of(compared.baseline(), compared.candidate(), logger)
                .flatMap(policy -> policy instanceof Rules rules ? rules.list().stream() : Stream.empty())
                .map(rule -> String.valueOf(rule.when()));
        Stream<String> ofSegments = question.guardrails().stream()
                .map(goal -> String.valueOf(goal.outcome().segment()));
        if (Stream.concat(ofRules, ofSegments)
                .anyMatch(condition -> condition.toUpperCase(Locale.ROOT).contains(Expression.text("NA")))) {
            throw new Refusal(
                    Field.DATASET,
                    "A condition names the label 'NA', and this dataset was read with NA as null. Upload the log again without %s, or test with: is null.",
                    Message.parameter("na", "NULL"));
        }
    }

    /** Uploads never change, but a baseline may be handed out as the log's own frequencies after it was loaded. */
    boolean isHandedOut(CertificationInputs inputs) {
        return inputs.data() instanceof StoredDataset dataset
                && loggedPolicies.wasHandedOut(dataset, inputs.baseline());
    }

    private static QuestionSearch search(LoadedInputs loaded, Progress progress) {
        return QuestionSearch.of(
                Study.of(loaded.question(), loaded.policies(), loaded.rows(), loaded.facts(), progress), progress);
    }

    private QuestionSearch search(CertificationInputs inputs, StoredModel stored) {
        Policies compared = policiesOf(inputs);
        Question question = Questions.of(inputs.request(), compared, loggerOf(inputs));
        Model model = models.load(stored);
        List<String> warnings = uploadWarnings(inputs);
        if (compared.baseline() instanceof PolicyTable table) {
            DeclarationWarnings.ofTerminalStates(model, table.policy()).ifPresent(warnings::add);
        }
        LogFacts facts = new LogFacts(stored.sha256(), Set.of(), Map.of(), List.of(), warnings);
        return QuestionSearch.of(
                question,
                List.of(Hypothesis.ofModel(question, model, stored.rewards(), compared, facts)),
                Progress.NONE);
    }

    private Policies policiesOf(CertificationInputs inputs) {
        return new Policies(
                policies.load(inputs.baseline()),
                inputs.candidate() == null ? null : policies.load(inputs.candidate()));
    }

    private @Nullable PolicyDefinition loggerOf(CertificationInputs inputs) {
        return inputs.logger() == null ? null : policies.load(inputs.logger());
    }

    private static int conditionsOf(@Nullable PolicyDefinition policy) {
        return policy instanceof Rules rules ? rules.list().size() - 1 : 0;
    }

    private boolean isFromLog(StoredDataset dataset, LoadedLog rows, StoredPolicy stored, PolicyDefinition policy) {
        Space space = rows.log().space();
        boolean tabular = policy instanceof PolicyTable
                || (policy instanceof Rules rules && rules.list().size() == 1 && !rules.defers());
        return tabular
                && loggedPolicies.isFromLog(
                        dataset,
                        stored,
                        rows.log(),
                        TableBuilder.onStates(policy, Role.BASELINE, space, null)
                                .restrictedTo(space));
    }

    private static List<String> uploadWarnings(CertificationInputs inputs) {
        List<String> warnings = new ArrayList<>(inputs.data().reading().warnings());
        inputs.baseline().reading().warnings().forEach(warning -> warnings.add("In the baseline: " + warning));
        if (inputs.candidate() != null) {
            inputs.candidate().reading().warnings().forEach(warning -> warnings.add("In the new policy: " + warning));
        }
        return warnings;
    }
}
