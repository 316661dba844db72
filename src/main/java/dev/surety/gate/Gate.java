package dev.surety.gate;

import dev.surety.access.AuditTrail;
import dev.surety.certification.AcceptanceLookup;
import dev.surety.certification.AcceptanceLookup.Acceptance;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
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

    Gate(AcceptanceLookup lookup, AuditTrail audit) {
        this.lookup = lookup;
        this.audit = audit;
    }

    GateAnswer ask(GateCriteria terms) {
        Function<Acceptance, Optional<String>> objection = terms.objection();
        String[] policy = terms.policyDigests(lookup::policiesOf);
        String[] baseline = terms.baselineDigests(lookup::policiesOf);
        List<Acceptance> accepts = lookup.acceptances(policy, baseline);
        for (Acceptance accept : accepts) {
            if (objection.apply(accept).isEmpty()) {
                // An ALLOW that could not be recorded is not given.
                audit.recordRead("ALLOWED", accept.id());
                return new GateAnswer(
                        GateAnswer.Decision.ALLOW,
                        "An ACCEPT covers this policy against this baseline.",
                        accept.id(),
                        accept.riskSpent());
            }
        }
        return lookup.unfinishedJob(policy, baseline)
                .map(job ->
                        new GateAnswer(GateAnswer.Decision.PENDING, "The policy is still being checked.", job, null))
                .or(() -> accepts.stream()
                        .findFirst()
                        .map(newest -> new GateAnswer(
                                GateAnswer.Decision.DENY,
                                "The newest ACCEPT " + objection.apply(newest).orElseThrow() + ".",
                                newest.id(),
                                newest.riskSpent())))
                .orElse(GateAnswer.deny("No ACCEPT covers this policy against this baseline."));
    }
}
