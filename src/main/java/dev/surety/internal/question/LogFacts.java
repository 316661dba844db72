package dev.surety.internal.question;

import dev.surety.engine.advice.PremiseFinding;
import dev.surety.internal.canonical.LoadedLog;
import dev.surety.internal.policy.History;
import dev.surety.internal.policy.Vocabulary;
import dev.surety.internal.text.NaMeaning;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * What is known of a dataset beside its rows. The service has it from the upload, and verification from the signed
 * certificate.
 *
 * @param traits what the canonical table does not show
 * @param parameters the upload parameters that the log was read with
 */
public record LogFacts(
        String digest,
        Set<Trait> traits,
        Map<String, String> parameters,
        List<PremiseFinding> findings,
        List<String> warnings) {

    /** Each trait is signed as a premise, which is how verification learns of it. */
    public enum Trait {
        /** The file was one that cannot hold episodes. */
        SINGLE_DECISIONS(Premise.SINGLE_DECISIONS),
        /** The file had no state, so that all its rows got the same one. */
        STATELESS(Premise.NO_STATE),
        /** The upload's filter read something that was not known before the action. */
        FILTERED_BY_OUTCOME(Premise.FILTERED_BY_OUTCOME),
        /** The baseline is the log's own action frequencies. */
        BASELINE_FROM_LOG(Premise.BASELINE_FROM_LOG),
        /** Rules read a state NA as a label, where they once read it as null. It is signed only if the log has that state. */
        NA_IS_A_STATE(Premise.NA_IS_A_STATE);

        private final Premise premise;

        Trait(Premise premise) {
            this.premise = premise;
        }

        /** Returns the traits that a certificate with these premises was made under. */
        public static Set<Trait> signedAs(Set<Premise> premises) {
            return Arrays.stream(values())
                    .filter(trait -> premises.contains(trait.premise))
                    .collect(Collectors.toUnmodifiableSet());
        }
    }

    public boolean has(Trait trait) {
        return traits.contains(trait);
    }

    /** Returns the names that a question may read in some of the log's rows. */
    public Vocabulary vocabulary(LoadedLog rows) {
        History history = has(Trait.SINGLE_DECISIONS)
                ? History.SINGLE_DECISIONS
                : rows.log().isOrdered() ? History.KNOWN : History.UNORDERED;
        return new Vocabulary(rows.extras(), parameters, hasStateNa(rows), history);
    }

    /** Returns whether the log has a state NA that is a label. Verification learns of the trait only then, so nothing else may depend on it. */
    boolean hasStateNa(LoadedLog rows) {
        return has(Trait.NA_IS_A_STATE)
                && rows.log().space().states().names().stream().anyMatch(NaMeaning::isNa);
    }

    public LogFacts withFindings(List<PremiseFinding> others) {
        return new LogFacts(digest, traits, parameters, others, warnings);
    }
}
