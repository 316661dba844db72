package dev.surety.gate;

import static java.util.Objects.requireNonNull;

import dev.surety.certification.AskedQuestion;
import dev.surety.engine.mdp.Figures;
import dev.surety.issuing.AcceptanceLookup;
import dev.surety.issuing.AcceptanceLookup.Acceptance;
import dev.surety.standard.Shortfall;
import dev.surety.standard.Standard;
import dev.surety.standard.StandardStore;
import java.math.BigDecimal;
import java.time.Clock;
import java.util.Optional;
import org.springframework.stereotype.Component;

/** What speaks against an ACCEPT beyond its own figures: what came later, and a standard. */
@Component
class Objections {

    private final AcceptanceLookup lookup;
    private final StandardStore standards;
    private final Clock clock;

    Objections(AcceptanceLookup lookup, StandardStore standards, Clock clock) {
        this.clock = clock;
        this.lookup = lookup;
        this.standards = standards;
    }

    Optional<Objection> later(Acceptance accept, String[] candidate, String[] baseline) {
        return Objection.unless(
                        accept.blockedBy() == null,
                        "blocked",
                        () -> "is of a policy that the revocation of " + accept.blockedBy()
                                + " blocks, until an admin lifts that")
                .or(() -> Objection.unless(
                        accept.harmedIn() == null,
                        "harmful",
                        () -> "is of a policy that the trial " + accept.harmedIn() + " has proved harmful"))
                .or(() -> Objection.unless(!accept.revoked(), "revoked", () -> "was revoked"))
                .or(() -> Objection.unless(
                        accept.coveredBy() == null,
                        "revoked",
                        () -> "rests on the same rows as " + accept.coveredBy() + ", which was revoked"))
                .or(() -> Optional.ofNullable(accept.contradiction())
                        .map(finding -> new Objection(
                                "contradicted",
                                "is of a trial whose later batches contradict an assumption, with the finding "
                                        + finding.code())))
                .or(() -> accept.contested() ? reversal(accept, candidate, baseline) : Optional.empty());
    }

    Optional<Objection> under(Standard standard, Acceptance accept, String[] candidate, String[] baseline) {
        return standards
                .shortfall(standard, accept.request())
                .map(Shortfall::clause)
                // A trial may have judged only rows that are older than its last batch.
                .or(() -> standard.oldestData()
                        .filter(age -> accept.body().trialId() != null)
                        .flatMap(age -> Shortfall.ofAge(accept.body().dataUntil(), age, clock.instant())))
                .or(() -> requireNonNull(standard.terms().guarantees()).contains(accept.guarantee())
                        ? Optional.empty()
                        : Optional.of(GateCriteria.guaranteeOf(accept)))
                .or(() -> {
                    // In decimal, so that two risks of 0.05 meet a limit of 0.1.
                    double spent = BigDecimal.valueOf(accept.riskSpent())
                            .add(BigDecimal.valueOf(lookup.riskElsewhere(accept, candidate, baseline)))
                            .doubleValue();
                    double most = requireNonNull(standard.terms().maxRiskSpent());
                    return spent <= most
                            ? Optional.empty()
                            : Optional.of(
                                    ("is one of several tests, on its rows or of these policies, which have together spent a risk of %s. "
                                                    + "The standard's maxRiskSpent is %s, and only an admin's new version can raise that")
                                            .formatted(Figures.brief(spent), Figures.brief(most)));
                })
                .map(clause -> new Objection(
                        "standard",
                        "does not meet version %d of the standard: it %s".formatted(standard.version(), clause)));
    }

    /**
     * Looks for a later ACCEPT with the policies exchanged, which overturns this one. A weaker proof, which anyone
     * could come by, overturns nothing. Asking again on the old rows does not undo one, and nor does revoking it, which
     * any writer can. Only fresh data does.
     */
    private Optional<Objection> reversal(Acceptance accept, String[] candidate, String[] baseline) {
        return lookup.acceptances(/* candidate= */ baseline, /* baseline= */ candidate).stream()
                .filter(other -> other.id().compareTo(accept.firstOnRows()) > 0 && other.improvement() > 0)
                .filter(other -> other.guarantee().compareTo(accept.guarantee()) <= 0
                        && other.confidence() >= Math.min(accept.confidence(), Gate.USUAL_CONFIDENCE))
                .filter(other -> AskedQuestion.of(other.request(), other.body())
                        .equals(AskedQuestion.of(accept.request(), accept.body())))
                .findFirst()
                .map(other -> new Objection(
                        "reversed",
                        "was followed by " + other.id() + ", which proves the baseline better on the same question"));
    }
}
