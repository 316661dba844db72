package dev.surety.gate;

import static java.util.Objects.requireNonNullElse;

import dev.surety.certification.CertificateBody;
import dev.surety.certification.Per;
import dev.surety.issuing.AcceptanceLookup;
import dev.surety.issuing.AcceptanceLookup.Acceptance;
import dev.surety.table.Findings;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

@Schema(name = "GateAnswer", description = "Only ALLOW permits a deployment.")
public record GateAnswer(
        Decision decision,
        String reason,
        @Nullable String certificationId,

        @Schema(description = "The risk spent on the certificate's data by now.") @Nullable
        Double riskSpent,

        @Schema(description = "That of the certificate's question.") @Nullable
        Double discount,

        @Schema(description = "That of the certificate's question, if it has one.") @Nullable
        Integer horizon,

        @Schema(description = "True if the certificate is about each decision's own reward, and otherwise absent.")
        @Nullable
        Boolean eachDecision,

        @Schema(description = "Present if the certificate is about a ratio of sums.") @Nullable
        Per per,

        @Schema(
                description =
                        "On a DENY, the term that the newest ACCEPT fails, or else revoked, blocked, reversed, harmful or contradicted.",
                example = "maxAge")
        @Nullable
        String failedTerm) {

    public enum Decision {
        ALLOW,
        DENY,
        PENDING
    }

    static GateAnswer deny(String reason) {
        return bare(Decision.DENY, reason, null, null);
    }

    static GateAnswer pending(String reason, @Nullable String job) {
        return bare(Decision.PENDING, reason, job, null);
    }

    private static GateAnswer bare(Decision decision, String reason, @Nullable String job, @Nullable String term) {
        return new GateAnswer(decision, reason, job, null, null, null, null, null, term);
    }

    /**
     * Returns this answer with a sentence added to its reason. A caller who is told to wait should see why what is
     * there already will not do.
     */
    GateAnswer adding(String sentence) {
        return new GateAnswer(
                decision,
                reason + " " + sentence,
                certificationId,
                riskSpent,
                discount,
                horizon,
                eachDecision,
                per,
                failedTerm);
    }

    static GateAnswer of(AcceptanceLookup.TrialNews trial) {
        return trial.harmful()
                ? bare(Decision.DENY, "The trial " + trial.id() + " has proved the policy harmful.", null, "harmful")
                : pending("The trial " + trial.id() + " is still open.", null);
    }

    static GateAnswer allow(Acceptance accept) {
        CertificateBody body = accept.body();
        String filter = requireNonNullElse(body.inputParameters(), Map.<String, String>of())
                .get("where");
        return on(
                accept,
                body,
                Decision.ALLOW,
                "An ACCEPT covers this policy against this baseline"
                        + (body.per() == null ? "" : " on the reward per " + Findings.quote(Per.metricOf(body.per())))
                        + reachOf(body) + (filter == null ? "." : ", but only where " + filter + "."),
                null);
    }

    private static String reachOf(CertificateBody body) {
        if (body.horizon() != null) {
            return " over a horizon of " + body.horizon();
        }
        return body.eachDecision() == null ? "" : " on each decision's own reward";
    }

    static GateAnswer deny(Acceptance newest, Objection objection) {
        return on(
                newest,
                newest.body(),
                Decision.DENY,
                "The newest ACCEPT %s (%s).".formatted(objection.clause(), objection.term()),
                objection.term());
    }

    private static GateAnswer on(
            Acceptance accept, CertificateBody body, Decision decision, String reason, @Nullable String term) {
        return new GateAnswer(
                decision,
                reason,
                accept.id(),
                accept.riskSpent(),
                Optional.ofNullable(body.discount())
                        .orElseGet(() -> accept.request().discount()),
                body.horizon(),
                body.eachDecision(),
                body.per(),
                term);
    }
}
