package dev.surety.issuing;

import static java.util.stream.Collectors.joining;

import dev.surety.engine.mdp.Figures;
import dev.surety.internal.canonical.PolicyDefinition;
import dev.surety.internal.canonical.Rules;
import dev.surety.policy.PolicyStore;
import dev.surety.policy.StoredPolicy;
import java.util.Optional;
import org.springframework.stereotype.Component;

/** Says in a few words what a policy does, so that a certificate names the arm or the rules that it is about. */
@Component
public class PolicyNames {
    /** A larger policy is not read just to name it. */
    private static final int MOST_ROWS_READ = 1000;

    private static final int LONGEST = 500;

    private final PolicyStore policies;

    PolicyNames(PolicyStore policies) {
        this.policies = policies;
    }

    /** Returns the one action that a policy gives everyone, if there is one. */
    public Optional<String> actionOf(StoredPolicy policy) {
        return definition(policy).flatMap(PolicyDefinition::soleAction);
    }

    /** Returns that action, or else short rules in a line, or else the name of the upload. */
    String of(StoredPolicy policy) {
        return definition(policy)
                .flatMap(read ->
                        read.soleAction().or(() -> read instanceof Rules rules ? inOneLine(rules) : Optional.empty()))
                .orElse(policy.name());
    }

    private Optional<PolicyDefinition> definition(StoredPolicy policy) {
        return policy.rows() > MOST_ROWS_READ ? Optional.empty() : Optional.of(policies.load(policy));
    }

    private static Optional<String> inOneLine(Rules rules) {
        String line = rules.list().stream()
                .map(rule -> rule.when() != null
                        ? choiceOf(rule) + " where " + rule.when()
                        : (rules.list().size() > 1 ? "otherwise " : "") + choiceOf(rule))
                .collect(joining("; "));
        return Optional.of(line).filter(text -> text.length() <= LONGEST);
    }

    private static String choiceOf(Rules.Rule rule) {
        return rule.actions().entrySet().stream()
                .map(choice -> (choice.getKey().equals(Rules.AS_BASELINE) ? "as the baseline" : choice.getKey())
                        + (rule.actions().size() > 1 ? " (" + Figures.brief(100 * choice.getValue()) + "%)" : ""))
                .collect(joining(" or "));
    }
}
