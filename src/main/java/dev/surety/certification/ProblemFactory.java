package dev.surety.certification;

import dev.surety.engine.mdp.Declarations;
import dev.surety.engine.mdp.Log;
import dev.surety.engine.mdp.Model;
import dev.surety.engine.mdp.Policy;
import dev.surety.engine.mdp.Problem;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The one way from a request and its tables to a problem, so that the service and verification cannot differ. */
final class ProblemFactory {

    private ProblemFactory() {}

    /** Loads the log or the model, whichever the request names. A candidate counts only if the request names one. */
    static Problem build(
            CertificationRequest request,
            Supplier<Log> log,
            Supplier<Model> model,
            Policy baseline,
            @Nullable Policy candidate) {
        Declarations declared = request.toDeclarations();
        Policy uploaded = request.candidatePolicyId() == null ? null : candidate;
        return request.datasetId() != null
                ? Problem.of(log.get(), baseline, uploaded, declared)
                : Problem.of(model.get(), baseline, uploaded, declared);
    }
}
