package dev.surety.certification;

import static java.util.Objects.requireNonNullElse;

import dev.surety.internal.question.Premise;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a certificate measures, and of whom, whatever its policies, its margin and its rows. Two certificates are about the
 * same question exactly when these are equal.
 *
 * @param per the denominator's metric, or empty
 * @param outcome the values of the upload parameters that say what the outcome is
 */
public record AskedQuestion(ReturnKind kind, Map<String, @Nullable Double> starts, String per, List<String> outcome) {
    private static final List<String> OUTCOME =
            List.of("reward", "compute", "where", "unitReward", "successes", "outcomeWindow");

    public static AskedQuestion of(CertificationRequest request, CertificateBody certificate) {
        Map<String, String> read = requireNonNullElse(certificate.inputParameters(), Map.of());
        return new AskedQuestion(
                // A single decision has one reward, however the request counts later ones.
                certificate.assumes(Premise.SINGLE_DECISIONS.name())
                        ? ReturnKind.of(0.0, null, null)
                        : request.returnKind(),
                requireNonNullElse(request.initialDistribution(), Map.of()),
                Per.metricOf(request.per()),
                OUTCOME.stream()
                        .map(parameter -> read.getOrDefault(parameter, parameter.equals("reward") ? parameter : ""))
                        .toList());
    }
}
