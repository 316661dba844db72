package dev.surety.gate;

import static java.util.Objects.requireNonNull;

import dev.surety.access.AuditTrail;
import dev.surety.certification.CertificateBody;
import dev.surety.issuing.AcceptanceLookup;
import dev.surety.issuing.AcceptanceLookup.Acceptance;
import dev.surety.standard.Standard;
import dev.surety.standard.StandardStore;
import java.time.Clock;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Decides from the database each time, so that a revocation holds at once on every node. */
@Component
public class Gate {
    /** How a caller spells a policy's digest. */
    public static final String DIGEST = "(sha256:)?[0-9a-fA-F]{64}";

    /** What the gate asks of a certificate unless its caller says otherwise. */
    public static final double USUAL_CONFIDENCE = 0.95;

    public static final double USUAL_IMPROVEMENT = 0;

    private final AcceptanceLookup lookup;
    private final AuditTrail audit;
    private final Objections objections;
    private final StandardStore standards;
    private final Clock clock;

    Gate(AcceptanceLookup lookup, AuditTrail audit, Objections objections, StandardStore standards, Clock clock) {
        this.lookup = lookup;
        this.audit = audit;
        this.objections = objections;
        this.standards = standards;
        this.clock = clock;
    }

    GateAnswer ask(GateCriteria terms) {
        GateAnswer answer = decide(terms);
        if (answer.decision() == GateAnswer.Decision.ALLOW) {
            // An ALLOW that could not be recorded is not given.
            audit.recordRead("ALLOWED", requireNonNull(answer.certificationId()));
        }
        return answer;
    }

    /** Returns what the gate would say now of a certificate's two policies, under its standard if it names one. Nothing is recorded. */
    public GateAnswer answerOn(CertificateBody certificate) {
        return decide(termsOf(certificate, certificate.standard()));
    }

    /**
     * Returns why the gate does not count one ACCEPT now. It is empty if the gate does, and for a REJECT.
     *
     * @param standard the name of the standard to hold it to, or null for the gate's default terms
     */
    public Optional<Objection> objectionTo(String id, CertificateBody certificate, @Nullable String standard) {
        GateCriteria terms = termsOf(certificate, standard);
        String[] policy = terms.policyDigests(lookup::policiesOf);
        String[] baseline = terms.baselineDigests(lookup::policiesOf);
        return lookup.acceptances(policy, baseline).stream()
                .filter(accept -> accept.id().equals(id))
                .findFirst()
                .flatMap(judge(terms, policy, baseline));
    }

    private static GateCriteria termsOf(CertificateBody certificate, @Nullable String standard) {
        return GateCriteria.named(term -> switch (term) {
            case "policy" -> certificate.artifactSha256() == null ? certificate.candidateSha256() : null;
            case "artifact" -> certificate.artifactSha256();
            case "baseline" -> certificate.baselineSha256();
            case "standard" -> standard;
            default -> null;
        });
    }

    /** Returns what finds the first objection to an ACCEPT: what came later, then the terms, and then the standard. */
    private Function<Acceptance, Optional<Objection>> judge(GateCriteria terms, String[] policy, String[] baseline) {
        Function<Acceptance, Optional<Objection>> ofTerms = terms.objection(clock.instant());
        Standard standard = terms.standard() == null ? null : standards.get(terms.standard());
        return accept -> objections
                .later(accept, policy, baseline)
                .or(() -> ofTerms.apply(accept))
                .or(() -> standard == null ? Optional.empty() : objections.under(standard, accept, policy, baseline));
    }

    private GateAnswer decide(GateCriteria terms) {
        String[] policy = terms.policyDigests(lookup::policiesOf);
        String[] baseline = terms.baselineDigests(lookup::policiesOf);
        Function<Acceptance, Optional<Objection>> judge = judge(terms, policy, baseline);
        GateAnswer denial = null;
        for (Acceptance accept : lookup.acceptances(policy, baseline)) {
            Optional<Objection> objection = judge.apply(accept);
            if (objection.isEmpty()) {
                return GateAnswer.allow(accept);
            } else if (accept.blockedBy() != null || accept.harmedIn() != null) {
                return GateAnswer.deny(accept, objection.get());
            }
            denial = denial == null ? GateAnswer.deny(accept, objection.get()) : denial;
        }
        Optional<GateAnswer> news = lookup.trial(policy, baseline)
                .map(GateAnswer::of)
                .or(() -> lookup.unfinishedJob(policy, baseline)
                        .map(job -> GateAnswer.pending("The policy is still being checked.", job)));
        if (denial == null) {
            return news.orElse(GateAnswer.deny("No ACCEPT covers this policy against this baseline."));
        }
        return news.isPresent() ? news.get().adding(denial.reason()) : denial;
    }
}
