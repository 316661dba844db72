package dev.surety.issuing;

import dev.surety.certification.CertificateBody;
import dev.surety.engine.check.Check;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * A premise against which earlier releases could only warn, while they still said FINITE_SAMPLE. They stay as
 * signed, and count as CONDITIONAL if the check that decided needs the premise.
 */
final class DoubtedPremise {

    private static final Predicate<Check> WEIGHS = check -> !check.assumesMarkov();

    /**
     * Links a stored warning to the checks on which it casts doubt.
     *
     * @param opening how the stored warning begins. Further on it may quote labels, which can say anything
     */
    private record Warning(String opening, Predicate<Check> concerns, String doubt) {}

    private static final List<Warning> WARNINGS = List.of(
            new Warning("The previous state helps to predict", WEIGHS.negate(), "the states may not be Markov"),
            new Warning(
                    "One action's propensity varies within a state",
                    WEIGHS.negate(),
                    "the propensity varies within a state"),
            new Warning("Outcomes differ between the first and the last", check -> true, "the system may drift"),
            new Warning(
                    "The logged actions disagree with their propensities",
                    WEIGHS,
                    "the logged actions disagree with their propensities"));

    private DoubtedPremise() {}

    /** Returns what the certificate warned of against its own check, as a clause that follows "it". */
    static Optional<String> of(CertificateBody certificate) {
        return WARNINGS.stream()
                .filter(warning -> warning.concerns().test(certificate.check())
                        && certificate.warnings().stream().anyMatch(text -> text.startsWith(warning.opening())))
                .findFirst()
                .map(warning -> "warned that %s, which goes against a premise of its check %s"
                        .formatted(warning.doubt(), certificate.check()));
    }
}
