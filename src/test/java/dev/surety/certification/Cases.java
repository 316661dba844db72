package dev.surety.certification;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.surety.engine.Certificate;
import dev.surety.engine.Verdict;
import dev.surety.engine.mdp.Progress;
import dev.surety.internal.canonical.LoadedLog;
import dev.surety.internal.canonical.PolicyDefinition;
import dev.surety.internal.ingest.log.LogFiles;
import dev.surety.internal.ingest.policy.PolicyFiles;
import dev.surety.internal.json.StoredJson;
import dev.surety.internal.question.Family;
import dev.surety.internal.question.LogFacts;
import dev.surety.internal.question.LogFacts.Trait;
import dev.surety.internal.question.Policies;
import dev.surety.internal.question.Question;
import dev.surety.internal.question.Study;
import dev.surety.internal.report.CertificationResult;
import dev.surety.internal.search.QuestionSearch;
import dev.surety.support.Api;
import java.io.ByteArrayInputStream;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Takes a file and a request to a certificate as the service does, without it. */
public final class Cases {
    private Cases() {}

    public record Result(Certificate certificate, PolicyDefinition candidate, List<GuardrailResult> guardrails) {
        public boolean accepted() {
            return certificate.verdict() == Verdict.ACCEPT;
        }

        public double bound() {
            return certificate.bounds().improvement();
        }
    }

    public static PolicyDefinition policy(String file) {
        return PolicyFiles.readAny(new ByteArrayInputStream(file.getBytes(UTF_8)));
    }

    /** @param fields the request's, beyond a discount of 0 and rewards from 0 to 1 */
    public static CertificationRequest request(boolean hasCandidate, Object... fields) {
        Map<String, Object> usual = Api.plus(
                Map.of(
                        "datasetId",
                        "log",
                        "baselinePolicyId",
                        "baseline",
                        "discount",
                        0,
                        "rewardRange",
                        Map.of("min", 0, "max", 1)),
                "candidatePolicyId",
                hasCandidate ? "candidate" : null);
        return StoredJson.read(StoredJson.write(Api.plus(usual, fields)), CertificationRequest.class)
                .withDefaults();
    }

    /** @param fields as for {@link #request} */
    public static Study study(
            LogFiles.Uploaded log, PolicyDefinition baseline, PolicyDefinition candidate, Object... fields) {
        return study(log, baseline, candidate, Family.ALONE, fields);
    }

    public static Study study(
            LogFiles.Uploaded log,
            PolicyDefinition baseline,
            PolicyDefinition candidate,
            Family family,
            Object... fields) {
        Policies policies = new Policies(baseline, candidate);
        Question question =
                Questions.of(request(candidate != null, fields), policies, null).withFamily(family);
        Set<Trait> traits = EnumSet.noneOf(Trait.class);
        if (log.shape().stateless()) {
            traits.add(Trait.STATELESS);
        }
        if (log.shape().filteredByOutcome()) {
            traits.add(Trait.FILTERED_BY_OUTCOME);
        }
        return Study.of(
                question,
                policies,
                new LoadedLog(log.log(), log.extras()),
                new LogFacts("0", traits, log.parameters(), log.findings(), List.of()),
                Progress.NONE);
    }

    /** @param fields as for {@link #request} */
    public static Result certify(
            LogFiles.Uploaded log, PolicyDefinition baseline, PolicyDefinition candidate, Object... fields) {
        CertificationResult result = QuestionSearch.of(study(log, baseline, candidate, fields), Progress.NONE)
                .certifyBriefly(Progress.NONE);
        return new Result(
                result.certificate(),
                result.made() == null ? candidate : result.made().policy(),
                GuardrailResult.of(request(candidate != null, fields), result.guardrails()));
    }

    /** Returns the whole result, with its advice and warnings. */
    public static CertificationResult explain(
            LogFiles.Uploaded log, String baseline, String candidate, Object... fields) {
        return QuestionSearch.of(
                        study(log, policy(baseline), candidate == null ? null : policy(candidate), fields),
                        Progress.NONE)
                .certify(Progress.NONE);
    }
}
