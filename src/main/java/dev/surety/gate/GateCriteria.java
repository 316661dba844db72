package dev.surety.gate;

import static java.util.Objects.requireNonNullElse;

import dev.surety.engine.Guarantee;
import dev.surety.engine.mdp.Figures;
import dev.surety.engine.mdp.Refusal;
import dev.surety.issuing.AcceptanceLookup.Acceptance;
import dev.surety.standard.Shortfall;
import dev.surety.table.Findings;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Schema;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.convert.DurationStyle;

/** What a caller asks of a certificate. The values are text, as Flagger sends them. A term that cannot be read denies. */
record GateCriteria(
        @Parameter(
                description = "The SHA-256 of the policy to deploy. With artifact, leave it empty or out.",
                required = true)
        @Nullable
        String policy,

        @Parameter(
                description = "The SHA-256 of the policy that runs now. With baselineArtifact, leave it empty or out.",
                required = true)
        @Nullable
        String baseline,

        @Parameter(description = "0.95 by default.", schema = @Schema(type = "number", format = "double")) @Nullable
        String minConfidence,

        @Parameter(
                description = "The least proven gain. 0 by default.",
                schema = @Schema(type = "number", format = "double"))
        @Nullable
        String minImprovement,

        @Parameter(description = "The guarantees that will do, separated by commas. FINITE_SAMPLE by default.")
        @Nullable
        String guarantees,

        @Parameter(description = "The certificate's greatest age, as in 30d, P30D or a number of seconds.") @Nullable
        String maxAge,

        @Parameter(
                description = "The most risk that may have been spent on its data by now.",
                schema = @Schema(type = "number", format = "double"))
        @Nullable
        String maxRiskSpent,

        @Parameter(description = "The SHA-256 of the file of an external policy to deploy.") @Nullable
        String artifact,

        @Parameter(description = "The SHA-256 of the file of the external policy that runs now.") @Nullable
        String baselineArtifact,

        @Parameter(
                description =
                        "A standard's name. Only a certificate that meets its newest version allows, and it replaces the other terms' defaults.")
        @Nullable
        String standard,

        @Parameter(description = "The greatest age of the log's last decision, written as maxAge is.") @Nullable
        String maxDataAge) {

    /** Reads the gate's criteria from metadata. Other metadata is ignored, but not what looks like a misspelt term. */
    static GateCriteria of(Map<String, String> metadata) {
        for (String name : metadata.keySet()) {
            if (name.matches("(?is)(min|max|guarantee).*|standards?")
                    && !name.matches(
                            "minConfidence|minImprovement|guarantees|maxAge|maxRiskSpent|maxDataAge|standard")) {
                throw new Refusal("metadata", "There is no term " + Findings.quote(name) + ".");
            }
        }
        // Flagger users may have had metadata of these names before they were terms.
        return named(name -> (name.equals("artifact") && metadata.containsKey("policy"))
                        || (name.equals("baselineArtifact") && metadata.containsKey("baseline"))
                ? null
                : metadata.get(name));
    }

    static GateCriteria named(Function<String, @Nullable String> term) {
        return new GateCriteria(
                term.apply("policy"),
                term.apply("baseline"),
                term.apply("minConfidence"),
                term.apply("minImprovement"),
                term.apply("guarantees"),
                term.apply("maxAge"),
                term.apply("maxRiskSpent"),
                term.apply("artifact"),
                term.apply("baselineArtifact"),
                term.apply("standard"),
                term.apply("maxDataAge"));
    }

    String[] policyDigests(Function<String, String[]> ofArtifact) {
        return digests("policy", policy, "artifact", artifact, ofArtifact);
    }

    String[] baselineDigests(Function<String, String[]> ofArtifact) {
        return digests("baseline", baseline, "baselineArtifact", baselineArtifact, ofArtifact);
    }

    /**
     * Returns the policy digests that a caller means, given either a policy's digest or an artifact's. An artifact's
     * digest is the caller's word, so it never passes for a policy's.
     */
    private static String[] digests(
            String name,
            @Nullable String digest,
            String otherName,
            @Nullable String artifact,
            Function<String, String[]> ofArtifact) {
        if (artifact == null) {
            return new String[] {digest(name, digest)};
        } else if (StringUtils.isNotEmpty(digest)) {
            throw new Refusal(otherName, "Give only one of " + name + " and " + otherName + ".");
        }
        return ofArtifact.apply(digest(otherName, artifact));
    }

    /** Gives the reason why an ACCEPT will not do, or nothing if it will. */
    Function<Acceptance, Optional<Objection>> objection(Instant now) {
        boolean usual = standard == null;
        double confidence = number("minConfidence", minConfidence, usual ? Gate.USUAL_CONFIDENCE : 0);
        double improvement =
                number("minImprovement", minImprovement, usual ? Gate.USUAL_IMPROVEMENT : Double.NEGATIVE_INFINITY);
        double risk = number("maxRiskSpent", maxRiskSpent, Double.POSITIVE_INFINITY);
        double age = duration("maxAge", maxAge)
                .map(most -> read("maxAge", () -> most.toMillis() / 1e3))
                .orElse(Double.POSITIVE_INFINITY);
        Optional<Duration> dataAge = duration("maxDataAge", maxDataAge);
        List<Guarantee> allowed = guarantees == null && !usual
                ? List.of(Guarantee.values())
                : read(
                        "guarantees",
                        () -> Arrays.stream(requireNonNullElse(guarantees, "FINITE_SAMPLE")
                                        .split(",", -1))
                                .map(name -> Guarantee.valueOf(name.strip()))
                                .toList());
        return accept -> Stream.of(
                        Objection.unless(allowed.contains(accept.guarantee()), "guarantees", () -> guaranteeOf(accept)),
                        Objection.unless(
                                accept.confidence() >= confidence,
                                "minConfidence",
                                () -> "has a confidence of only " + Figures.full(accept.confidence())),
                        Objection.unless(
                                accept.improvement() >= improvement,
                                "minImprovement",
                                () -> "proves a gain of only " + Figures.atLeast(accept.improvement())),
                        Objection.unless(accept.ageSeconds() <= age, "maxAge", () -> "is older than maxAge"),
                        Objection.unless(
                                accept.riskSpent() <= risk,
                                "maxRiskSpent",
                                () -> "rests on data on which a risk of " + Figures.brief(accept.riskSpent())
                                        + " has been spent"),
                        dataAge.flatMap(oldest -> Shortfall.ofAge(accept.body().dataUntil(), oldest, now))
                                .map(clause -> new Objection("maxDataAge", clause)))
                .flatMap(Optional::stream)
                .findFirst();
    }

    static String guaranteeOf(Acceptance accept) {
        return accept.doubt() == null
                ? "has the guarantee " + accept.guarantee()
                : "counts as " + accept.guarantee() + ", since it " + accept.doubt();
    }

    private static Optional<Duration> duration(String name, @Nullable String text) {
        return Optional.ofNullable(text)
                .map(given -> read(name, () -> DurationStyle.detectAndParse(given, ChronoUnit.SECONDS)));
    }

    private static String digest(String name, @Nullable String text) {
        if (text == null || !text.matches(Gate.DIGEST)) {
            throw new Refusal(name, "It must be a SHA-256 in hex.");
        }
        return StringUtils.right(text, 64).toLowerCase(Locale.ROOT);
    }

    private static double number(String name, @Nullable String text, double otherwise) {
        return text == null ? otherwise : read(name, () -> new BigDecimal(text.strip()).doubleValue());
    }

    private static <T> T read(String name, Supplier<T> parser) {
        try {
            return parser.get();
        } catch (IllegalArgumentException | ArithmeticException e) {
            throw new Refusal(name, "Its value cannot be read.");
        }
    }
}
