package dev.surety.certification;

import dev.surety.engine.mdp.Declarations;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Model;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import dev.surety.engine.mdp.RewardPlacement;
import org.jspecify.annotations.Nullable;

/** The one way from a request and its tables to a problem, so that the service and verification cannot differ. */
final class ProblemFactory {

    private ProblemFactory() {}

    /** @param singleDecisions whether the file was one that cannot hold episodes */
    static Problem ofLog(
            CertificationRequest request,
            Log log,
            boolean singleDecisions,
            Policy baseline,
            @Nullable Policy candidate) {
        if (singleDecisions && !log.isOneStep()) {
            throw new IllegalArgumentException("The log is said to hold single decisions, and has longer episodes.");
        }
        Declarations declared = request.toDeclarations();
        return Problem.of(
                log,
                baseline,
                uploaded(request, candidate),
                singleDecisions ? declared.forSingleDecisions() : declared);
    }

    static Problem ofModel(
            CertificationRequest request,
            Model model,
            @Nullable RewardPlacement rewards,
            Policy baseline,
            @Nullable Policy candidate) {
        return Problem.of(
                model,
                baseline,
                uploaded(request, candidate),
                request.toDeclarations().withModelRewards(rewards));
    }

    /** A candidate counts only if the request names one. */
    private static @Nullable Policy uploaded(CertificationRequest request, @Nullable Policy candidate) {
        return request.candidatePolicyId() == null ? null : candidate;
    }
}
